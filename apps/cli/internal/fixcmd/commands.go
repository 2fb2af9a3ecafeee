// Package fixcmd holds refactor add and refactor move, and the flags and text of audit --fix.
package fixcmd

import (
	"github.com/spf13/cobra"

	"homeboy/domain/autofix"
	"homeboy/domain/catalog"
	"homeboy/domain/itemmove"
)

// Commands builds the subcommands of this area.
type Commands struct {
	Catalog *catalog.Catalog
	Fixer   *autofix.Fixer
	Mover   *itemmove.Mover
}

// Subcommands returns those of the refactor group.
func (c Commands) Subcommands() []*cobra.Command { return []*cobra.Command{c.add(), c.move()} }
