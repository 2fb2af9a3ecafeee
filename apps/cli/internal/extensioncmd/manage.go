package extensioncmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/catalog"
	"homeboy/domain/extension"
	"homeboy/domain/installer"
)

func (c Commands) install() command.Spec {
	var id string
	return command.Spec{
		Use:   "install SOURCE",
		Short: "Install a bundled extension, clone a repository or link a folder",
		Long: `A URL, or a path that ends in .git, is cloned and set up. The manifest is sought at
the top, then in the folder named by the id, which alone is installed. Any other
folder is linked, so that your changes to it apply at once, and is not set up.`,
		Example: `homeboy extension install wordpress
			homeboy extension install https://example.com/team/extensions.git --id deploy-kit
			homeboy extension install ./my-extension`,
		Effect: command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&id, "id", "", "install under `ID`, in place of the source's last part")
		},
		Complete: func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
			names, directive := command.Offer(command.Words(c.Installer.BundledNames()...))(cmd, args, typed)
			if len(args) == 0 {
				directive = cobra.ShellCompDirectiveDefault // A folder will do too.
			}
			return names, directive
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			done, err := c.Installer.Install(ctx, call.Arg(0), id, call.Err)
			verb := "Installed"
			if done.Linked {
				verb = "Linked"
			}
			return command.Said(struct {
				Command string `json:"command"`
				installer.Installed
			}{call.Name, done}, "%s %s at %s", verb, done.ID, done.Path), err
		},
	}
}

func (c Commands) uninstall() command.Spec {
	return command.Spec{
		Use:      "uninstall ID",
		Short:    "Delete an extension's folder, or only the link to it",
		Example:  "homeboy extension uninstall wordpress",
		Effect:   command.Changes,
		Complete: command.Offer(c.ids),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			done, err := c.Installer.Uninstall(ctx, call.Arg(0))
			what := "the folder"
			if done.WasLinked {
				what = "the link"
			}
			return command.Said(struct {
				Command string `json:"command"`
				installer.Uninstalled
			}{call.Name, done}, "Uninstalled %s: removed %s %s", done.ID, what, done.Path), err
		},
	}
}

func (c Commands) setup() command.Spec {
	return command.Spec{
		Use:      "setup ID",
		Short:    "Run an extension's setup command",
		Example:  "homeboy extension setup wordpress",
		Effect:   command.RunsScripts,
		Complete: command.Offer(c.ids),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			ran, err := c.Installer.Setup(ctx, call.Arg(0), call.Err)
			outcome := "needs no setup"
			if ran {
				outcome = "is set up"
			}
			return command.Said(struct {
				Command string `json:"command"`
				ID      string `json:"extension_id"`
			}{call.Name, call.Arg(0)}, "%s %s", call.Arg(0), outcome), err
		},
	}
}

func (c Commands) set() command.Spec {
	var (
		spec  string
		patch extension.Patch
	)
	return command.Spec{
		Use:     "set [ID]",
		Aliases: []string{"edit", "merge"},
		Short:   "Change an extension's manifest",
		Long: `Objects merge, null deletes a key, and other values are replaced. A top-level
array is replaced; a nested one gains the items it lacks, unless --replace names it.
See the fields with: homeboy docs schemas/extension-manifest-schema`,
		Example:  `homeboy extension set kit --json '{"description": "Our deploy kit"}'`,
		Effect:   command.Changes,
		Complete: command.Offer(c.ids),
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&spec, "json", "", "take the patch from `SPEC`: inline JSON, @FILE, or - for standard input")
			flags.StringArrayVar(&patch.Replace, "replace", nil, "replace the arrays at or under the dotted path `FIELD` (repeatable)")
			_ = cobra.MarkFlagRequired(flags, "json")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			text, err := call.ReadSpec(spec)
			if err == nil {
				patch.Fields, err = catalog.ParseSpec("the spec", text)
			}
			if err != nil {
				return command.Result{}, err
			}
			done, err := c.Installer.Set(ctx, call.Arg(0), patch)
			return command.Said(struct {
				Command string `json:"command"`
				installer.Changed
			}{call.Name, done}, "Updated %s: %s", done.ID, strings.Join(done.Fields, ", ")), err
		},
	}
}
