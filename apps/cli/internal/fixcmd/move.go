package fixcmd

import (
	"context"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/refactorcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/itemmove"
)

type moved struct {
	Command string `json:"command"`

	itemmove.Report
}

func (c Commands) move() *cobra.Command {
	var target refactorcmd.Target
	var request itemmove.Request
	return command.New(command.Spec{
		Use:   "move [NAME...]",
		Short: "Move functions and types to another file",
		Long: `Moves top-level items with their comments and tests, and mends imports and
visibility. Further names may follow --item. See: homeboy docs fixes-and-moves`,
		Example: `homeboy refactor move --item tax --from src/cart.rs --to src/tax.rs
			homeboy refactor move --item Tax Rate --from cart.go --to tax.go -c shop --write`,
		Effect: command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			target.Declare(flags)
			flags.StringArrayVar(&request.Items, "item", nil, "move the item `NAME`; repeatable")
			flags.StringVar(&request.From, "from", "", "the `FILE` that holds the items")
			flags.StringVar(&request.To, "to", "", "the `FILE` to create or add to")
			for _, name := range []string{"item", "from", "to"} {
				_ = cobra.MarkFlagRequired(flags, name)
			}
		},
		CompleteFlags: refactorcmd.CompleteTarget(c.Catalog),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			subject, root, err := target.Resolve(ctx, call, c.Catalog)
			if err != nil {
				return command.Result{}, err
			}
			request.Root, request.Scopes, request.Write = root, subject.Scopes, target.Write
			request.Items = append(request.Items, call.Args...)
			report, err := c.Mover.Move(ctx, request)
			return command.Result{Data: moved{Command: call.Name, Report: report}, Text: func(page *render.Page) { writeMove(page, report) }}, err
		},
	})
}

func writeMove(page *render.Page, report itemmove.Report) {
	page.Diff(report.Diff)
	page.Line()
	for _, item := range slices.Concat(report.ItemsMoved, report.TestsMoved) {
		page.Linef("%s %s: %s:%d-%d -> %s", item.Kind, item.Name, report.FromFile, item.SourceLines[0], item.SourceLines[1], report.ToFile)
	}
	writeEnding(page, report.Warnings, report.Applied, report.SnapshotID)
}
