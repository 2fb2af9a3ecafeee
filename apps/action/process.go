package action

import (
	"context"
	"fmt"
	"io"
	"os"

	"homeboy/adapters/ssh/openssh"
	"homeboy/adapters/workflow"
	"homeboy/apps/cli"
	"homeboy/ports"
)

const usage = `homeboy-action runs Homeboy's commands as a step of a GitHub workflow.
It takes no arguments: its inputs are variables, such as INPUT_COMMANDS.
See: homeboy docs github-action
`

const misuseStatus = 2

// Main runs the action as this process, and returns its exit status.
// With any argument it runs nothing, since a run may release.
func Main() int {
	if status, asked := openssh.Askpass(os.Args, os.Getenv, os.Stdout); asked {
		return status
	}
	if len(os.Args) > 1 {
		return explain(os.Args[1], os.Stdout, os.Stderr)
	}
	hidden, err := hideKey()
	if err != nil {
		workflow.Runner{Log: os.Stdout}.Annotate(ports.Annotation{Level: ports.LevelError, Message: "the input ssh-key: " + err.Error()})
		return 1
	}
	return cli.AsProcess(func(ctx context.Context, streams cli.Streams, env []string, workDir string) int {
		return Run(ctx, streams, append(env, hidden...), workDir)
	})
}

func explain(argument string, stdout, stderr io.Writer) int {
	if argument == "--help" || argument == "-h" {
		_, _ = fmt.Fprint(stdout, usage)
		return 0
	}
	_, _ = fmt.Fprintf(stderr, "error: unexpected argument %q\n%s", argument, usage)
	return misuseStatus
}
