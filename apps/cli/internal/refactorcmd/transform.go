package refactorcmd

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
	"homeboy/domain/refactor"
)

func (c Commands) transform() *cobra.Command {
	var target Target
	options := refactor.TransformOptions{AdHoc: refactor.Rule{Replace: new(string)}}
	return command.New(command.Spec{
		Use:   "transform [NAME]",
		Short: "Rewrite files with regular expressions",
		Long: `Runs a transform from the root's homeboy.json, or the one rule that --find and
--replace give. See: homeboy docs refactoring`,
		Example: `homeboy refactor transform modern --rule calls --write
			homeboy refactor transform --find 'fetch_(\w+)' --replace 'load_${1}' --files 'src/**'`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			target.Declare(flags)
			flags.StringVar(&options.Rule, "rule", "", "run only the rule `ID`")
			flags.StringVar(&options.AdHoc.Find, "find", "", "the `REGEX` to find in each line")
			flags.StringVar(options.AdHoc.Replace, "replace", "", "the `TEXT` that replaces it, with $1, ${name} and $$")
			flags.StringVar(&options.AdHoc.Files, "files", "", "with --find, change only files that match `GLOB`")
		},
		CompleteFlags: CompleteTarget(c.Catalog),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			options.Name = call.Arg(0)
			if err := checkTransformForm(call); err != nil {
				return command.Result{}, err
			}
			in, err := c.workspace(ctx, call, target)
			if err != nil {
				return command.Result{}, err
			}
			report, err := c.Refactor.Transform(ctx, in, options)
			return result(report, report.TotalReplacements > 0, func(page *render.Page) { writeTransform(page, report) }), err
		},
	})
}

func checkTransformForm(call command.Call) error {
	if err := call.RefuseEmpty("rule", "find", "files"); err != nil {
		return err
	}
	given := call.Flags.Changed
	switch named := call.Arg(0) != ""; {
	case named && (given("find") || given("replace") || given("files")):
		return fault.Invalid("name", "A named transform takes no --find, --replace or --files").Hint("Its rules in homeboy.json set those.")
	case named:
		return nil
	case !given("find"):
		return fault.Missing("name").Hint("Name a transform from homeboy.json, or give --find and --replace.")
	case !given("replace"):
		return fault.Missing("--replace").Hint("To delete what matches, give --replace ''.")
	}
	return nil
}

func writeTransform(page *render.Page, report refactor.TransformReport) {
	if report.TotalReplacements == 0 {
		page.Linef("Nothing to change: no rule of %s matches.", report.Name)
		return
	}
	writeChanges(page, report.Changes)
	rows := make([]render.Row, len(report.Rules))
	for index, rule := range report.Rules {
		rows[index] = render.Cells(rule.ID, strconv.Itoa(rule.ReplacementCount), rule.Description)
	}
	page.Table([]string{"rule", "replacements", "description"}, rows)
	if report.TotalFiles > 0 {
		writeNextStep(page, report.Outcome)
	}
}
