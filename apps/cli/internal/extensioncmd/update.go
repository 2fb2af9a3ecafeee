package extensioncmd

import (
	"context"

	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
	"homeboy/domain/installer"
)

func (c Commands) update() command.Spec {
	var all, force bool
	return command.Spec{
		Use:   "update [ID]",
		Short: "Fetch an extension again and set it up",
		Long: `If the fetch or the setup fails, the extension stays as it was. Files that setup
made or that git ignores are carried over. Any other change of yours stops the update.`,
		Example:  "homeboy extension update wordpress\nhomeboy extension update --all",
		Effect:   command.RunsScripts,
		Complete: command.Offer(c.ids),
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&all, "all", false, "update every extension that is not a link")
			flags.BoolVar(&force, "force", false, "replace local edits, which go to the backups")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			switch {
			case all && len(call.Args) > 0:
				return command.Result{}, fault.Invalid("all", "--all takes no id").Hint("Leave out either --all or %q.", call.Arg(0))
			case all:
				return c.updateAll(ctx, call, force)
			case len(call.Args) == 0:
				return command.Result{}, fault.Missing("id").Hint("Name an extension, or give --all.")
			}
			done, err := c.Installer.Update(ctx, call.Arg(0), force, call.Err)
			return command.Said(struct {
				Command string `json:"command"`
				installer.Updated
			}{call.Name, done}, "Updated %s: %s", done.ID, versions(done)), err
		},
	}
}

func (c Commands) updateAll(ctx context.Context, call command.Call, force bool) (command.Result, error) {
	sweep, err := c.Installer.UpdateAll(ctx, force, call.Err)
	return command.Result{
		Data: struct {
			Command string `json:"command"`
			installer.Sweep
		}{call.Name + "_all", sweep},
		Exit: command.ExitIf(len(sweep.Failed) > 0),
		Text: func(page *render.Page) { renderSweep(page, sweep) },
	}, err
}

func renderSweep(page *render.Page, sweep installer.Sweep) {
	var rows []render.Row
	for _, done := range sweep.Updated {
		rows = append(rows, render.Row{render.Strong(done.ID), render.Good("updated"), render.Plain(versions(done))})
	}
	for _, id := range sweep.Skipped {
		rows = append(rows, render.Row{render.Strong(id), render.Dim("skipped"), render.Plain("")})
	}
	for _, failure := range sweep.Failed {
		rows = append(rows, render.Row{render.Strong(failure.ID), render.Bad("failed"), render.Plain(failure.Error)})
	}
	if len(rows) == 0 {
		page.Linef("No extensions.")
		return
	}
	page.Table([]string{"id", "outcome", "detail"}, rows)
}

func versions(done installer.Updated) string {
	if done.OldVersion == "" || done.OldVersion == done.NewVersion {
		return done.NewVersion
	}
	return done.OldVersion + " to " + done.NewVersion
}
