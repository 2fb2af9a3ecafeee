// Package auditcmd holds the audit command.
package auditcmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/audit"
	"homeboy/domain/autofix"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Commands builds the audit command.
type Commands struct {
	Audits  *audit.Service
	Catalog *catalog.Catalog
}

// All returns the top-level commands.
func (c Commands) All() []*cobra.Command {
	var request audit.Request
	kinds := command.OfferValue(func(context.Context) ([]string, error) { return audit.Kinds(), nil })
	return []*cobra.Command{command.New(command.Spec{
		Use:   "audit TARGET",
		Short: "Find drift, duplicates, dead code and more in a code base",
		Long: `TARGET is a folder or a component. Without a baseline, the audit fails if a file departs
from the conventions of its folder. With one, it fails on any finding that the
baseline lacks. See: homeboy docs auditing`,
		Example: `homeboy audit .
			homeboy audit shop --baseline
			homeboy audit shop --changed-since origin/main --sarif audit.sarif
			homeboy audit . --only duplicate_block --html audit.html
			homeboy audit shop --fix --write`,
		Effect: command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			declareFlags(flags, &request)
			declareFixFlags(flags, &request)
		},
		Complete:      command.Offer(recordcmd.IDs(c.Catalog, ports.KindComponent)),
		CompleteFlags: map[string]cobra.CompletionFunc{"only": kinds, "exclude": kinds},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if err := refuseEmpty(call.Flags); err != nil {
				return command.Result{}, err
			}
			request.Target = call.Arg(0)
			outcome, err := c.Audits.Run(ctx, request)
			if err != nil {
				return command.Result{}, err
			}
			return command.Result{Data: outcome, Exit: outcome.ExitStatus(), Text: func(page *render.Page) { write(page, request, outcome) }}, nil
		},
	})}
}

func declareFlags(flags *pflag.FlagSet, request *audit.Request) {
	flags.StringVar(&request.Path, "path", "", "audit `DIR` in place of the target's folder")
	flags.BoolVar(&request.Conventions, "conventions", false, "show only the conventions")
	flags.BoolVar(&request.SaveBaseline, "baseline", false, "accept the present findings")
	flags.BoolVar(&request.IgnoreBaseline, "ignore-baseline", false, "compare with no baseline")
	flags.BoolVar(&request.Ratchet, "ratchet", false, "drop the baseline's resolved entries")
	flags.StringVar(&request.ChangedSince, "changed-since", "", "report only on what changed since `REF`")
	flags.StringSliceVar(&request.Only, "only", nil, "keep only the findings of `KIND`; repeatable")
	flags.StringSliceVar(&request.Exclude, "exclude", nil, "leave out the findings of `KIND`; repeatable")
	flags.BoolVar(&request.Summary, "json-summary", false, "give the counts and the first 20 findings")
	flags.StringVar(&request.SARIF, "sarif", "", "also write the findings to `FILE` as SARIF 2.1.0")
	flags.StringVar(&request.HTML, "html", "", "also write the findings to `FILE` as one web page")
	flags.BoolVar(&request.ReadOnly, "read-only", false, "run no extension's script, and write nothing, not even the cache")
	command.MarkReadOnly(flags, "read-only")
	for _, name := range []string{"baseline", "ratchet", "sarif", "html"} {
		command.MarkEffect(flags, name, command.Changes)
	}
}

func declareFixFlags(flags *pflag.FlagSet, request *audit.Request) {
	options, defaults := &request.FixOptions, autofix.DefaultOptions()
	flags.BoolVar(&request.Fix, "fix", false, "propose fixes")
	flags.BoolVar(&options.Write, "write", false, "apply the fixes, after an undo snapshot")
	flags.BoolVar(&options.NoLint, "no-lint-smoke", false, "keep fixes without running the linter")
	flags.BoolVar(&options.NoTest, "no-test-smoke", false, "keep fixes without running the tests")
	flags.IntVar(&options.MaxIterations, "max-iterations", defaults.MaxIterations, "apply at most `N` rounds of fixes")
	flags.IntVar(&options.WarningWeight, "warning-weight", defaults.WarningWeight, "count a warning as `N` in the score that each round must lower")
	flags.IntVar(&options.InfoWeight, "info-weight", defaults.InfoWeight, "count an info as `N` in that score")
	flags.Bool("preview", false, "show each fix's code, as is the default")
	command.MarkEffect(flags, "write", command.RunsScripts)
	command.MarkEffect(flags, "fix", command.RunsScripts)
}

// refuseEmpty keeps an unset variable in a CI script from changing what is audited.
func refuseEmpty(flags *pflag.FlagSet) error {
	for _, name := range []string{"path", "changed-since", "sarif", "html", "only", "exclude"} {
		flag := flags.Lookup(name)
		if flag.Changed && (flag.Value.String() == "" || flag.Value.String() == "[]") {
			return fault.Invalid(name, "--%s is empty", name).Hint("Give it a value, or leave it out.")
		}
		if strings.HasPrefix(flag.Value.String(), "--") {
			return fault.Invalid(name, "--%s has no value: %s follows it", name, flag.Value).Hint("Give it a value, or leave it out.")
		}
	}
	return nil
}
