// Package helpcmd holds the commands with which Homeboy explains itself.
package helpcmd

import "github.com/spf13/cobra"

// Commands are the commands of this area.
type Commands struct{}

// All returns the top-level commands.
func (c Commands) All() []*cobra.Command { return nil }
