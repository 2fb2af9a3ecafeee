// Package action runs Homeboy's commands as a step of a GitHub workflow.
package action

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"homeboy/apps/action/internal/inputs"
	"homeboy/apps/cli"
	"homeboy/ports"
)

// Run runs the commands that the INPUT_ variables of env name, and returns the
// step's exit status: 1 if any of them failed.
func Run(ctx context.Context, streams cli.Streams, env []string, workDir string) int {
	station := ports.Workstation{Env: env, WorkDir: workDir}
	station.WorkDir = station.Abs(cmp.Or(station.Getenv("GITHUB_WORKSPACE"), workDir))
	return assemble(station, streams).run(ctx)
}

// homeboy runs one command line in process.
type homeboy func(ctx context.Context, args []string, streams cli.Streams, env []string, workDir string) int

func inProcess() homeboy { return cli.Run }

type step struct {
	Homeboy     homeboy
	Workstation ports.Workstation
	Streams     cli.Streams
	Log         workflowLog
}

func (s step) run(ctx context.Context) int {
	commands, err := inputs.Commands(s.Workstation)
	if err != nil {
		s.Log.error(err.Error())
		return 1
	}
	status := 0
	for _, command := range commands {
		if ctx.Err() != nil {
			s.Log.error("interrupted before " + command.Written)
			return 1
		}
		if !s.passes(ctx, command) {
			status = 1
		}
	}
	return status
}

func (s step) passes(ctx context.Context, command inputs.Command) bool {
	var status int
	s.Log.group("homeboy "+strings.Join(command.Args, " "), func() {
		status = s.Homeboy(ctx, command.Args, s.Streams, s.Workstation.Env, s.Workstation.WorkDir)
	})
	if status != 0 {
		s.Log.error(fmt.Sprintf("%s failed with exit status %d", command.Written, status))
	}
	return status == 0
}
