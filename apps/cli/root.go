package cli

import (
	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
)

// Version is this release of Homeboy.
const Version = "1.0.0"

func newRoot(all areas) *cobra.Command {
	root := command.Group(command.Spec{
		Use:   "homeboy",
		Short: "Build and deploy components across projects, servers and fleets",
		Long: `A component is a plugin, theme or package; a project is a site on a server;
a fleet is a set of projects. At a terminal, results are tables. Anywhere else,
each command prints one JSON document. "homeboy docs" opens the manual.`,
		Example: `homeboy component list
			homeboy deploy my-site my-plugin --dry-run
			homeboy docs`,
	}, all.commands()...)
	root.Version = Version
	root.SetVersionTemplate("homeboy {{.Version}}\n")
	root.Flags().BoolP("version", "V", false, "print the version")
	return root
}
