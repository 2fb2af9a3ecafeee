package deploycmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/deploy"
)

type driftData struct {
	Command string `json:"command"`
	deploy.Drift
}

func (c Commands) drift() *cobra.Command {
	var request deploy.DriftRequest
	return command.New(command.Spec{
		Use:   "drift PROJECT [COMPONENT]",
		Short: "List, show or fetch the files that were edited on a server",
		Long: `Live files are compared with the record of their deploy. The exit status is 1 if
there are edits that were not pulled, or a live component that has no record.`,
		Example: `homeboy drift site
			homeboy drift site shop --diff
			homeboy drift site shop --pull`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&request.Diff, "diff", false, "show each edit as a unified diff")
			flags.BoolVar(&request.Pull, "pull", false, "copy the edits into the component's clean working tree")
			command.MarkEffect(flags, "pull", command.Changes)
		},
		Complete: c.offerAim(),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request.Aim = aimOf(call)
			drift, err := c.Deployer.Drift(ctx, request)
			return command.Result{
				Data: driftData{call.Name, drift}, Exit: command.ExitIf(drift.Unresolved()),
				Text: func(page *render.Page) { writeDrift(page, drift) },
			}, err
		},
	})
}

func writeDrift(page *render.Page, drift deploy.Drift) {
	var rows []render.Row
	for _, edit := range drift.Edits {
		if edit.Diff != "" {
			page.Diff(edit.Diff)
			page.Line()
		}
		var notes []string
		if edit.PulledTo != "" {
			notes = append(notes, "pulled to "+edit.PulledTo)
		}
		if edit.Note != "" {
			notes = append(notes, edit.Note)
		}
		rows = append(rows, render.Row{
			render.Plain(edit.ComponentID), render.Warn(string(edit.Change)), render.Plain(edit.Path), render.Plain(strings.Join(notes, "; ")),
		})
	}
	for _, id := range drift.Unrecorded {
		rows = append(rows, render.Row{render.Plain(id), render.Warn("unknown"), render.Plain("-"), render.Plain("no record of its deploy")})
	}
	if len(rows) == 0 {
		page.Line(render.Good("Nothing was edited on the server."))
		return
	}
	page.Table([]string{"component", "change", "path", ""}, rows)
}
