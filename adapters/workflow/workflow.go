// Package workflow speaks to GitHub's runner, by its log commands and its files.
package workflow

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"homeboy/ports"
)

// Runner implements ports.Workflow.
type Runner struct {
	Station ports.Workstation
	Log     io.Writer
}

// Group implements ports.Workflow.
func (r Runner) Group(title string, work func(log io.Writer)) {
	r.command("group", title)
	// What tools print stays text: the runner obeys nothing until it reads this word again.
	resume := "homeboy_" + rand.Text()
	r.command("stop-commands", resume)
	work(r.Log)
	_, _ = io.WriteString(r.Log, "\n") // A command counts only at the start of a line.
	r.command(resume, "")
	r.command("endgroup", "")
}

// Annotate implements ports.Workflow.
func (r Runner) Annotate(annotation ports.Annotation) {
	var properties []string
	add := func(name, value string) {
		if value != "" {
			properties = append(properties, name+"="+strings.NewReplacer(":", "%3A", ",", "%2C").Replace(escape(value)))
		}
	}
	add("file", annotation.File)
	if annotation.Line > 0 {
		add("line", strconv.Itoa(annotation.Line))
	}
	add("title", annotation.Title)
	r.command(strings.TrimSpace(string(annotation.Level)+" "+strings.Join(properties, ",")), annotation.Message)
}

// Mask implements ports.WorkflowMasker.
func (r Runner) Mask(text string) { r.command("add-mask", text) }

// SetOutput implements ports.Workflow.
func (r Runner) SetOutput(name, value string) error {
	return r.add("GITHUB_OUTPUT", assignment(name, value))
}

// Export implements ports.Workflow.
func (r Runner) Export(name, value string) error { return r.add("GITHUB_ENV", assignment(name, value)) }

// Summarise implements ports.Workflow.
func (r Runner) Summarise(page string) error { return r.add("GITHUB_STEP_SUMMARY", page+"\n") }

func (r Runner) command(name, message string) {
	_, _ = fmt.Fprintf(r.Log, "::%s::%s\n", name, escape(message)) // The exit status still tells the outcome.
}

// escape keeps a line break from starting another command.
func escape(text string) string {
	return strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A").Replace(text)
}

// assignment delimits a value of several lines by a word that it cannot hold.
func assignment(name, value string) string {
	if !strings.ContainsAny(value, "\r\n") {
		return name + "=" + value + "\n"
	}
	end := "homeboy_" + rand.Text()
	return name + "<<" + end + "\n" + value + "\n" + end + "\n"
}

// add appends to the file that a variable names. Outside a runner there is none.
func (r Runner) add(variable, text string) error {
	path := r.Station.Getenv(variable)
	if path == "" {
		return nil
	}
	file, err := os.OpenFile(path, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return fmt.Errorf("write to %s: %w", variable, err)
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}
