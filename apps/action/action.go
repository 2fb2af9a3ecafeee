// Package action runs Homeboy's commands as a step of a GitHub workflow.
package action

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"homeboy/adapters/localfs"
	"homeboy/adapters/process"
	"homeboy/adapters/workflow"
	"homeboy/adapters/workstation"
	"homeboy/apps/cli"
	"homeboy/domain/ciinput"
	"homeboy/domain/cirun"
	"homeboy/ports"
)

// Run does what the INPUT_ variables of env ask, and returns the step's exit status.
func Run(ctx context.Context, streams cli.Streams, env []string, workDir string) int {
	log := cmp.Or(streams.Out, io.Discard)
	passed, err := run(ctx, log, env, workDir)
	if err != nil {
		workflow.Runner{Log: log}.Annotate(ports.Annotation{Level: ports.LevelError, Message: err.Error()})
	}
	if !passed {
		return 1
	}
	return 0
}

func run(ctx context.Context, log io.Writer, env []string, workDir string) (passed bool, err error) {
	station, err := workstation.Detect(env, workDir)
	if err != nil {
		return false, err
	}
	station.WorkDir = station.Abs(cmp.Or(station.Getenv("GITHUB_WORKSPACE"), workDir))
	station.Env = append(station.Env, cirun.TrustCheckout(station, localfs.New(station))...)
	homeboy, err := chooseHomeboy(station)
	if err != nil {
		return false, err
	}
	// The runner empties its folder after the job, whose later steps read the output.
	scratch, err := os.MkdirTemp(station.Getenv("RUNNER_TEMP"), "homeboy-")
	if err != nil {
		return false, fmt.Errorf("cannot make a scratch folder in RUNNER_TEMP: %w", err)
	}
	return assemble(station, homeboy, log).Run(ctx, scratch), nil
}

// chooseHomeboy runs commands in process, unless binary-path names another program.
func chooseHomeboy(station ports.Workstation) (ports.Homeboy, error) {
	binary := ciinput.Text(station, "binary-path")
	if binary == "" || filepath.Base(binary) == "homeboy-action" {
		return func(ctx context.Context, args, env []string, stdout, stderr io.Writer) int {
			return cli.Run(ctx, args, cli.Streams{Out: stdout, Err: stderr}, env, station.WorkDir)
		}, nil
	}
	binary = station.Abs(binary)
	if _, err := os.Stat(binary); err != nil {
		return nil, fmt.Errorf("the input binary-path: %w", err)
	}
	return func(ctx context.Context, args, env []string, stdout, stderr io.Writer) int {
		runner := process.New(ports.Workstation{Home: station.Home, WorkDir: station.WorkDir, Env: env})
		status, err := runner.Run(ctx, ports.Process{Args: append([]string{binary}, args...), Stdout: stdout, Stderr: stderr})
		if err != nil {
			_, _ = fmt.Fprintln(stderr, err) // The status still tells the outcome.
			return 1
		}
		return status
	}, nil
}
