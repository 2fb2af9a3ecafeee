// Package extensioncmd holds `extension`, and `module` as its older name.
package extensioncmd

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/catalog"
	"homeboy/domain/installer"
)

const (
	currentName = "extension"
	olderName   = "module"
)

// Extras gives the subcommands that other areas add to the group of a name.
type Extras func(group string) []*cobra.Command

// Commands are the commands of this area.
type Commands struct {
	Installer installer.Service
	Catalog   *catalog.Catalog
	Extras    Extras
}

// All returns the top-level commands.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{
		c.group(currentName, command.Spec{
			Aliases: []string{"extensions"},
			Short:   "Install, inspect and run extensions",
			Long:    "An extension teaches Homeboy an ecosystem: its builds, tests, tools and release steps.",
		}),
		c.group(olderName, command.Spec{Short: "The older name of extension, with camelCase output"}),
	}
}

func (c Commands) group(name string, spec command.Spec) *cobra.Command {
	spec.Use, spec.Example = name, "homeboy "+name+" install wordpress\nhomeboy "+name+" list"
	var own []*cobra.Command
	for _, verb := range []command.Spec{c.list(), c.show(), c.install(), c.update(), c.uninstall(), c.setup(), c.set()} {
		verb.Example = strings.ReplaceAll(verb.Example, "homeboy "+currentName, "homeboy "+name)
		if name == olderName {
			verb.Run = inOlderWords(verb.Run)
		}
		own = append(own, command.New(verb))
	}
	return command.Group(spec, slices.Concat(own, c.Extras(name))...)
}

func (c Commands) ids(context.Context) ([]string, error) { return c.Installer.Registry.IDs() }
