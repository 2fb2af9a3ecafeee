// Package process runs programs on this machine, behind ports.Processes.
package process

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"homeboy/adapters/internal/exitstatus"
	"homeboy/adapters/internal/posixsh"
	"homeboy/ports"
)

// grace is how long a stopped program has to tidy up, and how long one that it
// left in the background may hold its output open.
const grace = 3 * time.Second

// Runner implements ports.Processes.
type Runner struct {
	station ports.Workstation
}

var _ ports.Processes = (*Runner)(nil)

// New returns a runner whose programs get the workstation's environment and working folder.
func New(station ports.Workstation) *Runner { return &Runner{station: station} }

// Run runs a program to its end. One that is not installed gives an error that
// matches both exec.ErrNotFound and fs.ErrNotExist.
func (r *Runner) Run(ctx context.Context, process ports.Process) (status int, err error) {
	cmd, err := r.prepare(ctx, process)
	if err != nil {
		return 0, err
	}
	sweep := stopOnCancel(cmd)
	err = cmd.Run()
	if ctx.Err() != nil && err != nil {
		sweep()
		return 0, fmt.Errorf("%s was stopped: %w", filepath.Base(cmd.Path), ctx.Err())
	}
	if _, exited := errors.AsType[*exec.ExitError](err); err == nil || exited || errors.Is(err, exec.ErrWaitDelay) {
		return exitstatus.Of(cmd.ProcessState), nil
	}
	return 0, err
}

func (r *Runner) prepare(ctx context.Context, process ports.Process) (*exec.Cmd, error) {
	station := r.station
	station.WorkDir = station.Abs(cmp.Or(process.Dir, station.WorkDir))
	station.Env = slices.Concat(station.Env, []string{"PWD=" + station.WorkDir}, process.Env)
	// Otherwise a missing folder is reported as a missing program.
	if _, err := os.Stat(station.WorkDir); err != nil {
		return nil, err
	}
	cmd, err := command(ctx, station, process)
	if err != nil {
		return nil, err
	}
	cmd.Dir, cmd.WaitDelay = station.WorkDir, grace
	cmd.Stdin, cmd.Stdout, cmd.Stderr = process.Stdin, process.Stdout, process.Stderr
	return cmd, nil
}

func command(ctx context.Context, station ports.Workstation, process ports.Process) (*exec.Cmd, error) {
	if len(process.Args) == 0 {
		return posixsh.Command(ctx, process.Line, station.Env)
	}
	program, err := find(station, process.Args[0])
	if err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, program, process.Args[1:]...)
	cmd.Args[0], cmd.Env = process.Args[0], station.Env
	return cmd, nil
}
