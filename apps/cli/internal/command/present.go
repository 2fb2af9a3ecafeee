package command

import (
	"bytes"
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

const outputMode = 0o644

// present shows how the command ended, and returns its exit status.
func (r *run) present(err error) int {
	if err == nil && r.result == nil {
		return 0
	}
	if err == nil {
		var output printout
		if output, err = r.compose(*r.result); err == nil {
			return r.print(output, r.result.Exit)
		}
	}
	return r.presentError(ProblemOf(err))
}

// printout writes what standard output gets.
type printout func(io.Writer) error

func verbatim(output []byte) printout {
	return func(out io.Writer) error {
		if len(output) == 0 {
			return nil
		}
		_, err := out.Write(output)
		return err
	}
}

// compose returns what standard output gets for a result, and saves its envelope.
func (r *run) compose(result Result) (output printout, err error) {
	defer recoverInto(&err)
	if result.Data == nil {
		result.Data = struct{}{}
	}
	data, err := encodeInPieces(result.Data)
	if err != nil {
		return nil, err
	}
	whole := answer{success: result.Exit == 0, data: data}
	r.save(whole)
	if result.Raw != nil {
		return verbatim(result.Raw), nil
	}
	if !r.forPeople() {
		return whole.writeTo, nil
	}
	page := render.NewPage(console.Colourful(r.Streams.Out, r.Workstation))
	page.FitTables(terminalWidth(r.Streams.Out))
	if result.Text != nil {
		result.Text(page)
	} else {
		page.Document(bytes.Join(data, nil), "command")
	}
	return verbatim([]byte(page.String())), nil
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
	whole := answer{problem: problem}
	document, err := whole.document()
	if err != nil {
		return r.presentError(ProblemOf(err))
	}
	r.save(whole)
	if !r.forPeople() {
		return r.print(verbatim(document), problem.Code.ExitStatus())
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
func (r *run) print(output printout, status int) int {
	if err := output(r.Streams.Out); err != nil {
		r.Reporter.Warn("cannot write the result: " + err.Error())
		return cmp.Or(status, fault.IOError.ExitStatus())
	}
	return status
}

func (r *run) save(whole answer) {
	file := r.options[outputFlag]
	if file == "" {
		return
	}
	document, err := whole.document()
	if err == nil {
		err = r.Files.WriteFile(r.Workstation.Abs(file), document, outputMode)
	}
	if err != nil {
		r.Reporter.Warn("--output was not written: " + err.Error())
	}
}
