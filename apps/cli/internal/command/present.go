package command

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"homeboy/apps/cli/internal/console"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
)

const (
	envelopeIndent = "  "
	outputMode     = 0o644
)

// present shows how the command ended, and returns its exit status.
func (r *run) present(err error) int {
	if err == nil && r.result == nil {
		return 0
	}
	if err == nil {
		var output []byte
		if output, err = r.compose(*r.result); err == nil {
			return r.print(output, r.result.Exit)
		}
	}
	return r.presentError(ProblemOf(err))
}

// compose returns what standard output gets for a result, and saves its envelope.
func (r *run) compose(result Result) (output []byte, err error) {
	defer recoverInto(&err)
	if result.Data == nil {
		result.Data = struct{}{}
	}
	data, err := encode(result.Data, "")
	if err != nil {
		return nil, err
	}
	document, err := encode(envelope{Success: result.Exit == 0, Data: data}, envelopeIndent)
	if err != nil {
		return nil, err
	}
	r.save(document)
	if result.Raw != nil {
		return result.Raw, nil
	}
	if !r.forPeople() {
		return document, nil
	}
	page := render.NewPage(console.Colourful(r.Streams.Out, r.Workstation))
	page.FitTables(terminalWidth(r.Streams.Out))
	if result.Text != nil {
		result.Text(page)
	} else {
		page.Document(data, "command")
	}
	return []byte(page.String()), nil
}

// terminalWidth is zero for a pipe or a file, where a row must stay one line.
func terminalWidth(out io.Writer) int {
	if file, ok := out.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			return width
		}
	}
	return 0
}

func (r *run) presentError(problem *Problem) int {
	document, err := encode(envelope{Error: problem}, envelopeIndent)
	if err != nil {
		return r.presentError(ProblemOf(err))
	}
	r.save(document)
	if !r.forPeople() {
		return r.print(document, problem.Code.ExitStatus())
	}
	page := render.NewPage(console.Colourful(r.Streams.Err, r.Workstation))
	problem.Render(page)
	_, _ = io.WriteString(r.Streams.Err, page.String()) // There is nowhere left to report a failure.
	return problem.Code.ExitStatus()
}

// Render writes the error for people: its message, what a failed program said, and the hints.
func (p *Problem) Render(page *render.Page) {
	page.Labelled(render.Bad("error:"), fmt.Sprintf("%s (%s)", p.Message, p.Code))
	if said, ok := p.Details["stderr"].(string); ok && !strings.Contains(p.Message, strings.TrimSpace(said)) {
		page.Indent(func() { page.Block(said) })
	}
	for _, hint := range p.Hints {
		page.Labelled(render.Warn("hint:"), hint)
	}
}

// print never lets a result that was lost, as on a full disk, pass for a success.
func (r *run) print(output []byte, status int) int {
	if len(output) == 0 {
		return status
	}
	if _, err := r.Streams.Out.Write(output); err != nil {
		r.Reporter.Warn("cannot write the result: " + err.Error())
		return cmp.Or(status, fault.IOError.ExitStatus())
	}
	return status
}

func (r *run) save(document []byte) {
	file := r.options[outputFlag]
	if file == "" {
		return
	}
	if err := r.Files.WriteFile(r.Workstation.Abs(file), document, outputMode); err != nil {
		r.Reporter.Warn("--output was not written: " + err.Error())
	}
}
