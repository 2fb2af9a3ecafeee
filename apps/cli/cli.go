// Package cli is the homeboy command, in a form that other programs can run in process.
package cli

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/adapters/workstation"
	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/console"
	"homeboy/apps/cli/internal/runcmd"
	"homeboy/domain/fault"
)

// Streams are the standard streams of a run. A nil one is empty, or discarded.
type Streams = console.Streams

// Run runs one command line, given without the program's name, and returns its
// exit status. It takes the environment and the absolute working folder from
// its arguments alone, so runs may share a process, even in parallel.
func Run(ctx context.Context, args []string, streams Streams, env []string, workDir string) int {
	return execute(ctx, args, streams, env, workDir, false)
}

// execute looks out for releases only when Homeboy is the process, since the
// lookup starts the process's own executable again.
func execute(ctx context.Context, args []string, streams Streams, env []string, workDir string, isProcess bool) int {
	streams = Streams{
		In:  cmp.Or[io.Reader](streams.In, strings.NewReader("")),
		Out: cmp.Or(streams.Out, io.Discard),
		Err: cmp.Or(streams.Err, io.Discard),
	}
	station, detectErr := workstation.Detect(env, workDir)
	app, cleanUp := assemble(station, streams)
	defer cleanUp()
	return app.Frame.Execute(ctx, func() *cobra.Command {
		root := rootFor(app.Areas, args)
		if detectErr != nil {
			refuseAll(root, fault.New(fault.ConfigMissingKey, "%w", detectErr).With(fault.Details{"key": "HOME"}))
		} else {
			app.Tools.Join(root, args)
			if isProcess {
				app.Areas.Upgrade.Watch(root)
			}
		}
		return root
	}, args)
}

// application is what the injector builds.
type application struct {
	Frame command.Frame
	Areas areas
	Tools runcmd.Tools
}

// refuseAll leaves only --help and --version working.
func refuseAll(root *cobra.Command, reason error) {
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if cmd == root {
			return nil
		}
		return reason
	}
}
