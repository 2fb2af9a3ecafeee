package filecmd

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/sitefile"
)

type edited struct {
	Command string `json:"command"`
	sitefile.Place
	Changes     []sitefile.Change `json:"changes_made"`
	ChangeCount int               `json:"change_count"`
	DryRun      bool              `json:"dry_run"`
	Success     bool              `json:"success"`
	// Error is always null, since a failure is an error envelope.
	Error *string `json:"error"`
}

func (c Commands) edit() *cobra.Command {
	var chosen choices
	var options sitefile.EditOptions
	return c.onProject(command.Spec{
		Use: "edit PROJECT PATH", Short: "Change lines of a file", Effect: command.Changes,
		Long: `Give exactly one operation. Lines count from 1, and patterns are literal text.
Every other byte stays as it was.`,
		Example: `homeboy file edit my-site .env --replace-pattern DEBUG=1 --replace-pattern-content DEBUG=0
			homeboy file edit my-site .htaccess --delete-lines 5 8 --dry-run`,
		Args: cobra.MinimumNArgs(2),
		Flags: func(flags *pflag.FlagSet) {
			chosen.declare(flags)
			flags.BoolVarP(&options.DryRun, "dry-run", "n", false, "report the changes, and save nothing")
			flags.BoolVarP(&options.Force, "force", "f", false, "do not warn if --replace-pattern occurs more than once")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			edit, args, err := chosen.edit(call)
			if err != nil {
				return command.Result{}, err
			}
			place, changes, err := c.Files.Edit(ctx, sitefile.Target{Project: args[0], Path: args[1]}, edit, options)
			data := edited{Command: call.Name, Place: place, Changes: changes, ChangeCount: len(changes), DryRun: options.DryRun, Success: true}
			return command.Result{Data: data, Text: data.write}, err
		},
	})
}

func (e edited) write(page *render.Page) {
	for _, change := range e.Changes {
		number, deleted := render.Dim(fmt.Sprintf("%5d ", change.LineNumber)), change.Operation == "delete"
		if change.Original != "" || deleted {
			page.Line(number, render.Bad("- "+change.Original))
		}
		if change.Modified != "" || change.Original == "" && !deleted {
			page.Line(number, render.Good("+ "+change.Modified))
		}
	}
	switch {
	case len(e.Changes) == 0:
		page.Linef("The pattern is not in %s, so nothing changed.", e.Path)
	case e.DryRun:
		page.Linef("Dry run: %s is as it was.", e.Path)
	default:
		page.Linef("Saved %s.", e.Path)
	}
}
