package refactorcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Target holds the flags that every refactor subcommand has.
type Target struct {
	Write bool

	id, dir string
}

// Declare adds --component, --path and --write.
func (t *Target) Declare(flags *pflag.FlagSet) {
	flags.StringVarP(&t.id, "component", "c", "", "work in the component `ID`")
	flags.StringVar(&t.dir, "path", "", "work in `DIR`")
	flags.BoolVar(&t.Write, "write", false, "make the changes, in place of a preview")
	command.MarkEffect(flags, "write", command.Changes)
	command.MarkEffect(flags, "path", command.ReadsLocalFiles)
}

// Resolve finds the root, and its component, which is empty for a plain folder.
func (t *Target) Resolve(ctx context.Context, call command.Call, records *catalog.Catalog) (component.Component, string, error) {
	if err := call.RefuseEmpty("path", "component"); err != nil {
		return component.Component{}, "", err
	}
	subject, err := records.Subject(ctx, t.id, t.dir)
	if fault.Is(err, fault.MissingArgument) {
		if t.dir == "" {
			return component.Component{}, "", fault.From(err).Hint("Give -c ID for a component, or --path . for this folder.")
		}
		err = nil // Any folder will do: it need not be a component's.
	}
	if err != nil {
		return component.Component{}, "", err
	}
	if t.dir != "" {
		return subject, call.Workstation.Abs(t.dir), nil
	}
	root, err := records.LocalDir(ctx, subject)
	return subject, root, err
}

// CompleteTarget offers values for the flags of a Target.
func CompleteTarget(records *catalog.Catalog) map[string]cobra.CompletionFunc {
	return map[string]cobra.CompletionFunc{
		"component": command.OfferValue(recordcmd.IDs(records, ports.KindComponent)),
	}
}
