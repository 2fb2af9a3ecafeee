package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"homeboy/ports"
)

// BuiltinCommands returns the command tree, to be read and not run. It has the
// global flags, and none of the tools that extensions add.
func BuiltinCommands(ctx context.Context, configDir string) *cobra.Command {
	app, cleanUp := assemble(ports.Workstation{ConfigDir: configDir}, Streams{Out: io.Discard, Err: io.Discard})
	defer cleanUp()
	root := newRoot(app.Areas)
	// The frame declares the global flags as it runs a command line.
	app.Frame.Execute(ctx, func() *cobra.Command { return root }, []string{"--version"})
	return root
}
