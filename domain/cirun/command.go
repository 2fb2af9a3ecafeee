package cirun

import (
	"bytes"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/capture"
	"homeboy/domain/ciinput"
	"homeboy/domain/cireport"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// wholeSuiteFlag may be unknown to the program that binary-path names, which would pass it to the tests.
const wholeSuiteFlag = "--all-if-unmapped"

// execute runs one command with flags and variables of the action's own, and records its result.
func (r *run) execute(ctx context.Context, command ciinput.Command, flags, env []string) {
	result := cireport.Result{Command: command, Scoped: r.base != "" && command.Scoped()}
	annotations := filepath.Join(r.scratch, "annotations", strconv.Itoa(len(r.report.Results)))
	env = append(env, "HOMEBOY_ANNOTATIONS_DIR="+annotations)
	if r.base != "" {
		env = append(env, "HOMEBOY_CHANGED_SINCE="+r.base)
	}
	if result.Scoped {
		flags = append(flags, "--changed-since", r.base)
	}
	if command.Name() == ciinput.Test {
		flags = append(flags, "--analyze", "--json-summary") // Without them, the envelope names no failure.
		if result.Scoped && strings.Contains(r.ask(ctx, ciinput.Test, "--help"), wholeSuiteFlag) {
			flags = append(flags, wholeSuiteFlag)
		}
		if slices.ContainsFunc(r.inputs.Commands, func(other ciinput.Command) bool { return other.Name() == ciinput.Lint }) {
			env = append(env, "HOMEBOY_SKIP_LINT=1")
		}
	}
	stem, args := r.freeStem(command), r.commandLine(ctx, command, flags)
	log, err := r.Files.Create(stem + ".log")
	if err == nil {
		var (
			output  []byte
			printed capture.Tail
		)
		err = errors.Join(r.Files.MakeDir(annotations), r.withKey(ctx, command, func(login []string) {
			result.Status, output = r.logged(ctx, "homeboy "+shell.Join(args...), args, r.env(append(env, login...)...), io.MultiWriter(log, &printed))
		}))
		if result.Envelope = cireport.ReadEnvelope(output); r.logsIn(command) {
			r.advise(printed.String())
		}
		err = errors.Join(err, log.Close(), r.Files.WriteFile(stem+".json", output, 0o644))
	}
	if err != nil {
		r.say(ports.LevelError, "cannot run %s and keep its output: %v", command.Written, err)
		r.fail(command, "internal.io_error", err)
		return
	}
	if !result.Passed() {
		r.say(ports.LevelError, "%s failed with %s", command.Written, result.Reason())
	} else if result.Untested() {
		r.say(ports.LevelWarning, "No test ran, so %s does not show that the code works.", command.Written)
	}
	result.Annotations = r.annotate(ctx, r.folderOf(args), slices.Concat(r.leftAnnotations(annotations), result.AuditAnnotations(), result.SiteAnnotations()))
	r.report.Results = append(r.report.Results, result)
}

// folderOf is where a command worked: the last --path counts.
func (r *run) folderOf(args []string) string {
	dir := r.dir
	for i, word := range args {
		if value, joined := strings.CutPrefix(word, "--path="); joined {
			dir = r.Station.Abs(value)
		} else if word == "--path" && i+1 < len(args) {
			dir = r.Station.Abs(args[i+1])
		} else if word == "--" {
			break
		}
	}
	return dir
}

// freeStem numbers a command whose stem an earlier one has taken.
func (r *run) freeStem(command ciinput.Command) string {
	stem := filepath.Join(r.outputDir(), command.Stem())
	for free, number := stem, 2; ; free, number = stem+"-"+strconv.Itoa(number), number+1 {
		if !r.exists(free + ".log") {
			return free
		}
	}
}

// commandLine puts our flags before the user's, since `test` gives its script
// everything from the first flag that it does not know. The command's help tells
// where its name ends, and whether it takes --path.
func (r *run) commandLine(ctx context.Context, command ciinput.Command, flags []string) []string {
	words, named, takesPath := command.Words, 1, true
	leading := len(words)
	if at := slices.IndexFunc(words[1:], func(word string) bool { return strings.HasPrefix(word, "-") }); at >= 0 {
		leading = at + 1
	}
	if !command.Scoped() {
		help := strings.Join(strings.Fields(r.ask(ctx, slices.Concat(words[:leading], []string{"--help"})...)), " ")
		for named < leading && strings.Contains(help, "homeboy "+strings.Join(words[:named+1], " ")+" ") {
			named++
		}
		takesPath = strings.Contains(help, " --path ")
	}
	if takesPath {
		flags = append([]string{"--path", r.dir}, flags...)
	}
	subject := []string{r.component}
	if command.Ships() && (slices.Contains(words[named:leading], r.component) || r.given(command, "--all")) {
		subject = nil
	}
	return slices.Concat(words[:named], subject, words[named:leading], flags, words[leading:], r.inputs.Args)
}

// ask returns what a command prints, and logs nothing.
func (r *run) ask(ctx context.Context, args ...string) string {
	var output strings.Builder
	r.Homeboy(ctx, args, r.env("HOMEBOY_FORMAT=text"), &output, io.Discard)
	return output.String()
}

// logged runs a command in a log group, which file gets too unless it is nil.
func (r *run) logged(ctx context.Context, title string, args, env []string, file io.Writer) (status int, output []byte) {
	var unlogged error
	r.Workflow.Group(r.secrets.Hide(title), func(log io.Writer) {
		if file != nil {
			log = io.MultiWriter(log, file)
		}
		var stdout bytes.Buffer
		masked, flush := r.secrets.Writer(log)
		status = r.Homeboy(ctx, args, env, &stdout, masked)
		output = []byte(r.secrets.Hide(stdout.String()))
		err := flush()
		_, writeErr := log.Write(output)
		unlogged = errors.Join(err, writeErr)
	})
	if unlogged != nil {
		r.say(ports.LevelWarning, "The log is incomplete: %v", unlogged)
	}
	return status, output
}
