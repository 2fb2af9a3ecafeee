package cli

import (
	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/helpcmd"
	"homeboy/apps/cli/internal/mcpcmd"
	"homeboy/apps/cli/internal/schemacmd"
)

// The Makefile stamps these through the linker.
//
//nolint:gochecknoglobals // -ldflags -X can set only variables
var (
	// Version is this release of Homeboy.
	Version = "1.0.0"
	// upgradeRepository is the default of the setting upgrade.repository.
	upgradeRepository string
)

// newRoot builds the whole tree.
func newRoot(all areas) *cobra.Command { return rootFor(all, nil) }

// rootFor builds as much of the tree as a command line needs.
func rootFor(all areas, args []string) *cobra.Command {
	word := ""
	if len(args) > 0 {
		word = args[0]
	}
	root := command.Group(command.Spec{
		Use:   "homeboy",
		Short: "Build and deploy components across projects, servers and fleets",
		Long: `A component is a plugin, theme or package; a project is a site on a server;
a fleet is a set of projects. At a terminal, results are tables. Anywhere else,
each command prints one JSON document. "homeboy docs" opens the manual.`,
		Example: `homeboy component list
			homeboy deploy my-site my-plugin --dry-run
			homeboy docs`,
	}, all.commands(word)...)
	root.AddCommand(schemacmd.Command(), mcpcmd.Command(Run, Version))
	root.SetHelpCommand(helpcmd.Help())
	root.InitDefaultHelpCmd()
	addVersionFlag(root)
	return root
}

// addVersionFlag stands in for cobra's, whose wording only text/template can
// change, and linking that in keeps every unused method in the binary.
func addVersionFlag(root *cobra.Command) {
	asked := root.Flags().BoolP("version", "V", false, "print the version")
	otherwise := root.RunE
	root.RunE = func(cmd *cobra.Command, args []string) error {
		if !*asked {
			return otherwise(cmd, args)
		}
		cmd.Println("homeboy", Version)
		return nil
	}
}
