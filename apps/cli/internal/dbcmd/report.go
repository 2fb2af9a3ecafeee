package dbcmd

import (
	"io"
	"strings"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/database"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

type report struct {
	Command string `json:"command"`
	database.Outcome
}

func (r report) result() command.Result {
	return command.Result{Data: r, Exit: r.ExitCode, Text: r.render}
}

// streamed ends a command whose answer has already gone to standard output.
func (r report) streamed(call command.Call) command.Result {
	_, _ = io.WriteString(call.Err, r.Stderr) // There is nowhere left to report a failure.
	return command.Result{Data: r, Exit: r.ExitCode, Raw: []byte{}}
}

func (r report) render(page *render.Page) {
	switch {
	case len(r.Columns) > 0:
		r.renderRows(page)
	case len(r.Tables) > 0:
		page.Block(strings.Join(r.Tables, "\n"))
	case r.Stdout != "":
		page.Block(r.Stdout)
	case r.RowsAffected != nil && *r.RowsAffected == 0:
		page.Line(render.Warn("No row has that id."))
	case r.Success && r.SQL != "":
		page.Line(render.Good("Ran "), render.Plain(string(r.SQL)))
	}
	if r.Stderr != "" {
		page.Block(r.Stderr)
	}
	if !r.Success {
		page.Linef("Failed with status %d.", r.ExitCode)
	}
}

func (r report) renderRows(page *render.Page) {
	rows := make([]render.Row, len(r.Rows))
	for at, values := range r.Rows {
		for _, value := range values {
			style := render.Plain
			if value.Kind == ports.CellNull {
				style = render.Dim
			}
			rows[at] = append(rows[at], style(value.String()))
		}
	}
	page.Table(r.Columns, rows)
	page.Linef("%s", phrase.Count(len(rows), "row", "rows"))
}
