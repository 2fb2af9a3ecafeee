package refactorcmd

import (
	"context"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/refactor"
)

func (c Commands) rename() *cobra.Command {
	var target Target
	var options refactor.RenameOptions
	completions := CompleteTarget(c.Catalog)
	completions["scope"] = command.OfferValue(command.Words(refactor.ScopeAll, refactor.ScopeCode, refactor.ScopeConfig))
	return command.New(command.Spec{
		Use:   "rename",
		Short: "Rename something in every spelling, in files and their paths",
		Long: `Replaces a name at word boundaries in each case style, singular and plural, and
moves the files whose paths hold it. See: homeboy docs refactoring`,
		Example: `homeboy refactor rename --from gift-card --to store-credit -c shop
			homeboy refactor rename --from gift-card --to store-credit -c shop --write
			homeboy refactor rename --from old.example.com --to example.com --literal --scope config`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			target.Declare(flags)
			flags.StringVar(&options.From, "from", "", "the old `NAME`")
			flags.StringVar(&options.To, "to", "", "the new `NAME`")
			flags.BoolVar(&options.Literal, "literal", false, "replace the exact text, with no variants or boundaries")
			flags.StringVar(&options.Scope, "scope", refactor.ScopeAll, "limit files to a `SCOPE`: all, code or config")
			flags.StringArrayVar(&options.Files, "files", nil, "change only files that match `GLOB`; repeatable")
			flags.StringArrayVar(&options.Exclude, "exclude", nil, "leave out files that match `GLOB`; repeatable")
			flags.BoolVar(&options.NoFileRenames, "no-file-renames", false, "edit contents, and move nothing")
			flags.BoolVar(&options.Force, "force", false, "write even if a name would be declared twice")
			_ = cobra.MarkFlagRequired(flags, "from")
			_ = cobra.MarkFlagRequired(flags, "to")
		},
		CompleteFlags: completions,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			in, err := c.workspace(ctx, call, target)
			if err != nil {
				return command.Result{}, err
			}
			report, err := c.Refactor.Rename(ctx, in, options)
			return result(report, report.Succeeded(), func(page *render.Page) { writeRename(page, report) }), err
		},
	})
}

func writeRename(page *render.Page, report refactor.RenameReport) {
	if report.TotalFiles == 0 {
		page.Linef("Nothing to rename: no file's content or path would change for %q.", report.From)
		return
	}
	writeChanges(page, report.Changes)
	for _, warning := range report.Warnings {
		page.Labelled(render.Warn("collision"), warning.Message)
	}
	page.Linef("References: %d. Files to edit: %d, to move: %d.", report.TotalReferences, len(report.Edits), len(report.FileRenames))
	isFileCollision := func(warning refactor.Warning) bool { return warning.Kind == refactor.FileCollision }
	switch {
	case report.Applied || len(report.Warnings) == 0:
		writeNextStep(page, report.Outcome)
	case slices.ContainsFunc(report.Warnings, isFileCollision):
		page.Line(render.Bad("Nothing was written."), render.Plain(" Move the files that collide, or use --exclude or --no-file-renames."))
	default:
		page.Line(render.Bad("Nothing was written."), render.Plain(" Resolve the collisions, or use --write --force."))
	}
}
