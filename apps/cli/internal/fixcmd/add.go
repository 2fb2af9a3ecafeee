package fixcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/refactorcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/autofix"
	"homeboy/domain/fault"
)

type addFlags struct {
	target                 refactorcmd.Target
	statement, glob, audit string
}

// added is the data of both forms.
type added struct {
	Command    string `json:"command"`
	Import     string `json:"import,omitempty"`
	Target     string `json:"target,omitempty"`
	SourcePath string `json:"source_path"`
	DryRun     bool   `json:"dry_run"`
	autofix.Report
}

func (a added) result() command.Result {
	a.DryRun = !a.Written
	return command.Result{
		Data: a, Exit: command.ExitIf(a.DryRun && a.TotalInsertions > 0),
		Text: func(page *render.Page) { WriteReport(page, a.Report) },
	}
}

func (c Commands) add() *cobra.Command {
	var given addFlags
	return command.New(command.Spec{
		Use:   "add",
		Short: "Add an import to many files, or the fixes of a saved audit",
		Long:  "A preview exits 1 if it has something to add. See: homeboy docs fixes-and-moves",
		Example: `homeboy refactor add --import 'use serde::Serialize;' --to 'src/**/*.rs' -c shop
			homeboy refactor add --from-audit @audit.json --write`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			given.target.Declare(flags)
			flags.StringVar(&given.statement, "import", "", "add the import statement `LINE`")
			flags.StringVar(&given.glob, "to", "", "add it to the files that match `GLOB`")
			flags.StringVar(&given.audit, "from-audit", "", "fix what an audit found, given its output as `JSON`, @FILE or -")
			command.MarkEffect(flags, "from-audit", command.RunsScripts)
		},
		CompleteFlags: refactorcmd.CompleteTarget(c.Catalog),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			fromAudit, imports, hasGlob := call.Flags.Changed("from-audit"), call.Flags.Changed("import"), call.Flags.Changed("to")
			switch {
			case fromAudit && (imports || hasGlob):
				return command.Result{}, fault.Invalid("from-audit", "--from-audit does not go with --import or --to")
			case fromAudit:
				return c.addFromAudit(ctx, call, given)
			case !imports:
				return command.Result{}, fault.Missing("--import").Hint("Give --import LINE --to GLOB, or --from-audit @FILE.")
			case !hasGlob:
				return command.Result{}, fault.Missing("--to").Hint("Name the files, as in --to 'src/**/*.rs'.")
			}
			return c.addImport(ctx, call, given)
		},
	})
}

func (c Commands) addImport(ctx context.Context, call command.Call, given addFlags) (command.Result, error) {
	subject, root, err := given.target.Resolve(ctx, call, c.Catalog)
	if err != nil {
		return command.Result{}, err
	}
	report, err := c.Fixer.AddImport(ctx, autofix.ImportRequest{
		Root: root, Scopes: subject.Scopes, Statement: given.statement, Glob: given.glob, Write: given.target.Write,
	})
	return added{Command: "refactor.add.import", Import: given.statement, Target: given.glob, SourcePath: root, Report: report}.result(), err
}

// addFromAudit works in the audit's own folder, unless a flag names another.
func (c Commands) addFromAudit(ctx context.Context, call command.Call, given addFlags) (command.Result, error) {
	text, err := call.ReadSpec(given.audit)
	if err != nil {
		return command.Result{}, err
	}
	audited, err := autofix.ParseAudit(text)
	if err != nil {
		return command.Result{}, err
	}
	root := call.Workstation.Abs(audited.SourcePath)
	if audited.SourcePath == "" || call.Flags.Changed("path") || call.Flags.Changed("component") {
		if _, root, err = given.target.Resolve(ctx, call, c.Catalog); err != nil {
			return command.Result{}, err
		}
	}
	report, err := c.Fixer.FromAudit(ctx, root, audited, given.target.Write)
	return added{Command: "refactor.add.from_audit", SourcePath: root, Report: report}.result(), err
}
