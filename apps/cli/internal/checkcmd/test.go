package checkcmd

import (
	"context"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/checks"
	"homeboy/domain/fault"
)

func (c Commands) test() *cobra.Command {
	var (
		options     checks.TestOptions
		coverageMin float64
	)
	shared := sharedFlags{options: &options.Options}
	return command.New(command.Spec{
		Use:   "test [COMPONENT] [-- ARGS...]",
		Short: "Run a component's tests",
		Long: `Runs the component's test_command, or else the test script of a linked extension.
Its output goes to standard error, and its exit status is the command's. It gets
the arguments after --, or from the first unknown flag. See: homeboy docs testing-and-linting`,
		Example: `homeboy test shop
			homeboy test shop --coverage-min 80 --analyze
			homeboy test shop --skip-lint -- --filter=Cart`,
		Effect:  command.RunsScripts,
		Parsing: command.OpenTail,
		Flags: func(flags *pflag.FlagSet) {
			shared.declare(flags)
			flags.BoolVar(&options.SkipLint, "skip-lint", false, "have the script skip its own lint step")
			flags.BoolVar(&options.Coverage, "coverage", false, "measure coverage")
			flags.Float64Var(&coverageMin, "coverage-min", 0, "measure coverage, and have the script fail under `PERCENT`")
			flags.BoolVar(&options.Analyze, "analyze", false, "group failures by their cause")
			flags.BoolVar(&options.Summary, "json-summary", false, "add a short summary to the envelope")
			flags.BoolVar(&options.AllIfUnmapped, "all-if-unmapped", false, "with --changed-since, run all tests if a changed source maps to none")
			declareUnsupported(flags)
		},
		Complete: command.Offer(c.componentIDs),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if err := refuseUnsupported(call.Flags); err != nil {
				return command.Result{}, err
			}
			subject, err := c.subject(ctx, call, shared)
			if err != nil {
				return command.Result{}, err
			}
			options.Args = slices.Concat(call.Args[min(1, len(call.Args)):], call.Tail)
			if call.Flags.Changed("coverage-min") {
				options.CoverageMin = &coverageMin
			}
			report, err := c.Checks.Test(ctx, subject, options)
			return command.Result{Data: report, Exit: report.ExitCode, Text: func(page *render.Page) { writeTest(page, report) }}, err
		},
	})
}

// unsupportedFlag is a flag of Homeboy 0.76. Undeclared, it would go to the script unnoticed.
type unsupportedFlag struct {
	name, feature string
	takesValue    bool
}

func unsupportedFlags() []unsupportedFlag {
	const drift, scaffold = "finding drifted tests", "scaffolding tests"
	return []unsupportedFlag{
		{"drift", drift, false},
		{"scaffold", scaffold, false},
		{"scaffold-file", scaffold, true},
		{"since", drift, true},
		{"write", "writing drift fixes and scaffolds", false},
	}
}

func declareUnsupported(flags *pflag.FlagSet) {
	for _, flag := range unsupportedFlags() {
		if flag.takesValue {
			flags.String(flag.name, "", command.NotSupported)
		} else {
			flags.Bool(flag.name, false, command.NotSupported)
		}
		flags.Lookup(flag.name).Hidden = true
	}
}

func refuseUnsupported(flags *pflag.FlagSet) error {
	for _, flag := range unsupportedFlags() {
		if flags.Changed(flag.name) {
			return fault.Invalid(flag.name, "--%s is not supported: %s is not in this version of Homeboy", flag.name, flag.feature).
				Hint("If the flag is for the test runner, put it after --.")
		}
	}
	return nil
}
