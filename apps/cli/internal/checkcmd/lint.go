package checkcmd

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/checks"
)

func (c Commands) lint() *cobra.Command {
	var options checks.LintOptions
	shared := sharedFlags{options: &options.Options}
	return command.New(command.Spec{
		Use:   "lint [COMPONENT]",
		Short: "Lint a component",
		Long: `Runs the component's lint_command, or else the lint script of a linked extension.
Its output goes to standard error, and its exit status is the command's. A
finding that the baseline lacks fails the run too. See: homeboy docs testing-and-linting`,
		Example: `homeboy lint shop
			homeboy lint shop --changed-only --fix
			homeboy lint shop --changed-since origin/main`,
		Effect: command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			shared.declare(flags)
			flags.BoolVar(&options.ChangedOnly, "changed-only", false, "lint only staged, unstaged and untracked files")
			flags.BoolVar(&options.Summary, "summary", false, "have the linter print a summary in place of each finding")
			flags.BoolVar(&options.ErrorsOnly, "errors-only", false, "leave out warnings")
			flags.StringVar(&options.File, "file", "", "lint only `FILE`")
			flags.StringVar(&options.Glob, "glob", "", "lint only the files that match `GLOB`")
			flags.StringVar(&options.Sniffs, "sniffs", "", "apply only the rules `A,B`")
			flags.StringVar(&options.ExcludeSniffs, "exclude-sniffs", "", "leave out the rules `A,B`")
			flags.StringVar(&options.Category, "category", "", "apply only the rules of `CATEGORY`, such as security")
		},
		Complete: command.Offer(c.componentIDs),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			subject, err := c.subject(ctx, call, shared)
			if err != nil {
				return command.Result{}, err
			}
			report, err := c.Checks.Lint(ctx, subject, options)
			return command.Result{Data: report, Exit: report.ExitCode, Text: func(page *render.Page) { writeLint(page, report) }}, err
		},
	})
}

// writeLint lists only the new findings, since the linter has printed them all.
func writeLint(page *render.Page, report checks.LintReport) {
	var fields []render.Field
	if len(report.Findings) > 0 {
		fields = append(fields, field("findings", "%d", len(report.Findings)))
	}
	if comparison := report.Comparison; comparison != nil {
		var rows []render.Row
		for _, item := range comparison.NewItems {
			rows = append(rows, render.Cells(item.Fingerprint, item.Description))
		}
		writeTable(page, []string{"new finding", "message"}, rows)
		change := fmt.Sprintf("%d new, %d resolved", len(comparison.NewItems), len(comparison.Resolved))
		fields = append(fields, render.Field{Name: "baseline", Value: badIf(comparison.DriftIncreased, change)})
	}
	writeOutcome(page, "lint", render.Good("lint passed"), report.Outcome, fields)
}
