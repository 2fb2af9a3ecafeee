package command

import (
	"context"
	"errors"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/console"
	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/ports"
)

// Frame runs commands and presents their outcomes.
type Frame struct {
	Streams     console.Streams
	Workstation ports.Workstation
	Files       ports.Files
	Reporter    ports.Reporter
	Preferred   PreferredFormat
}

// run is the state of one command line, which commands reach through their context.
type run struct {
	Frame

	options options
	pairs   []Pair
	tail    []string
	// started is set once the command line is accepted, so earlier errors are usage errors.
	started bool
	// result stays nil when cobra answers by itself, as for --help.
	result *Result
}

type runKey struct{}

// Execute runs one command line on the tree that build returns, and gives the exit status.
func (f Frame) Execute(ctx context.Context, build func() *cobra.Command, args []string) int {
	current := &run{Frame: f}
	err := current.dispatch(context.WithValue(ctx, runKey{}, current), build, args)
	if err != nil && ctx.Err() != nil && errors.Is(err, context.Canceled) {
		// Whatever step was cut short, the cause is the user's Ctrl-C. Its hints still apply.
		interrupted := *fault.From(err)
		interrupted.Code = fault.Interrupted
		err = &interrupted
	}
	return current.present(err)
}

func (r *run) dispatch(ctx context.Context, build func() *cobra.Command, args []string) (err error) {
	defer recoverInto(&err)
	root := build()
	root.SetIn(r.Streams.In)
	root.SetOut(r.Streams.Out)
	root.SetErr(r.Streams.Err)
	root.SilenceErrors, root.SilenceUsage = true, true
	declareOptions(root)

	args, err = r.prepare(root, args)
	if err != nil {
		return err
	}
	if isCompletionRequest(args) {
		declareKeys(ctx, root, args[1:])
	}
	root.SetArgs(append([]string{}, args...)) // Given nil, cobra would read os.Args.
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !r.started {
		return usageError(cmd, err)
	}
	return err
}

func (s Spec) invoke(cmd *cobra.Command, args []string) error {
	ctx := cmd.Context()
	current, ok := ctx.Value(runKey{}).(*run)
	if !ok {
		return fault.New(fault.Unexpected, "%s was run outside a frame", cmd.CommandPath())
	}
	if err := current.checkFormat(); err != nil {
		return err
	}
	current.started = true
	result, err := s.Run(ctx, Call{
		Streams:     current.Streams,
		Name:        strings.Join(strings.Fields(cmd.CommandPath())[1:], "."),
		Args:        args,
		Pairs:       current.pairs,
		Tail:        current.tail,
		Flags:       cmd.Flags(),
		AsksForJSON: current.options[formatFlag] == settings.FormatJSON,
		Root:        cmd.Root(),
		Workstation: current.Workstation,
		files:       current.Files,
		done:        ctx.Done(),
	})
	current.result = &result
	return err
}

// recoverInto keeps the promise of an envelope even when a command has a bug.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fault.New(fault.Unexpected, "unexpected failure: %v", cause).
			With(fault.Details{"stack": string(debug.Stack())}).
			Hint("This is a bug in Homeboy. Please report it, with the output of the same command under --format json.")
	}
}
