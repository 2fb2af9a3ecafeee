package helpcmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/doctool"
	"homeboy/domain/fault"
	"homeboy/ports"
)

type auditData struct {
	Command string `json:"command"`
	doctool.Audit
}

type mapData struct {
	Command string `json:"command"`
	doctool.Map
}

type writtenData struct {
	Command string `json:"command"`
	doctool.Written
}

func (c Commands) docsAudit() *cobra.Command {
	var request doctool.AuditRequest
	return command.New(command.Spec{
		Use:   "audit TARGET",
		Short: "Find broken references, docs of changed code, and undocumented features",
		Long:  "TARGET is a folder or a component. It exits 0 whatever it finds.",
		Example: `homeboy docs audit cart
			homeboy docs audit . --docs-dir manual --features`,
		Effect:   command.RunsScripts,
		Complete: command.Offer(c.componentIDs()),
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&request.DocsDir, "docs-dir", "", "read the docs in `DIR`, relative to the component")
			flags.BoolVar(&request.Features, "features", false, "list every feature, documented or not")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request.Target = call.Arg(0)
			audit, err := c.Tools.Audit(ctx, request)
			return command.Result{Data: auditData{call.Name, audit}, Text: func(page *render.Page) { writeAudit(page, audit) }}, err
		},
	})
}

func (c Commands) docsMap() *cobra.Command {
	var request doctool.MapRequest
	var write bool
	var outputDir string
	return command.New(command.Spec{
		Use:   "map TARGET",
		Short: "Describe a component's types, their hierarchy and their hooks",
		Example: `homeboy docs map cart
			homeboy docs map cart --source-dirs inc,blocks --write --output-dir docs/reference`,
		Effect:   command.RunsScripts,
		Complete: command.Offer(c.componentIDs()),
		Flags: func(flags *pflag.FlagSet) {
			flags.StringSliceVar(&request.SourceDirs, "source-dirs", nil, "map only the folders `A,B`")
			flags.BoolVar(&request.IncludePrivate, "include-private", false, "list protected methods too")
			flags.BoolVar(&write, "write", false, "write the map as Markdown pages")
			flags.StringVar(&outputDir, "output-dir", "docs", "with --write, put the pages in `DIR`, relative to the component")
			command.MarkEffect(flags, "write", command.Changes)
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request.Target = call.Arg(0)
			if write {
				return written(c.Tools.WriteMap(ctx, request, outputDir))
			}
			if call.Flags.Changed("output-dir") {
				c.Tools.Reporter.Warn("nothing is written to " + outputDir + " without --write")
			}
			found, err := c.Tools.Map(ctx, request)
			return command.Result{Data: mapData{call.Name, found}, Text: func(page *render.Page) { writeMap(page, found) }}, err
		},
	})
}

func (c Commands) docsGenerate() *cobra.Command {
	var spec, audit string
	var dryRun bool
	return command.New(command.Spec{
		Use:   "generate [SPEC]",
		Short: "Write pages from a spec, or list an audit's features in the docs",
		Long:  "SPEC and AUDIT are inline JSON, @FILE, or - for standard input. AUDIT may also be a plain path.",
		Example: `homeboy docs generate '{"output_dir": "docs", "files": [{"path": "first-steps.md"}]}'
			homeboy docs generate --from-audit audit.json --dry-run`,
		Effect: command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&spec, "json", "", "the `SPEC`, in place of the argument")
			flags.StringVar(&audit, "from-audit", "", "write the features in `AUDIT`, the output of docs audit --features")
			flags.BoolVar(&dryRun, "dry-run", false, "name the files, and write none")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			text, err := readOne(call, call.Arg(0), spec, auditSpec(audit))
			switch {
			case err != nil:
				return command.Result{}, err
			case audit != "":
				return written(c.Tools.GenerateFromAudit(ctx, text, dryRun))
			}
			return written(c.Tools.Generate(text, dryRun))
		},
	})
}

// auditSpec spells a plain path as @FILE.
func auditSpec(audit string) string {
	if audit == "" || audit == "-" || strings.IndexAny(strings.TrimSpace(audit), "{[@") == 0 {
		return audit
	}
	return "@" + audit
}

// readOne reads the only one of inputs that was given.
func readOne(call command.Call, inputs ...string) (string, error) {
	const hint = "Give one of SPEC, --json SPEC and --from-audit AUDIT."
	given := ""
	for _, input := range inputs {
		if input != "" && given != "" {
			return "", fault.Invalid("spec", "docs generate takes only one input").Hint(hint)
		}
		given += input
	}
	if given == "" {
		return "", fault.Missing("SPEC").Hint(hint)
	}
	return call.ReadSpec(given)
}

func written(pages doctool.Written, err error) (command.Result, error) {
	return command.Result{Data: writtenData{"docs.generate", pages}, Text: func(page *render.Page) { writeWritten(page, pages) }}, err
}

func (c Commands) componentIDs() command.IDs {
	return recordcmd.IDs(c.Tools.Catalog, ports.KindComponent)
}
