package action

import (
	"fmt"
	"io"
	"os"

	"homeboy/apps/cli"
)

const usage = `homeboy-action runs Homeboy's commands as a step of a GitHub workflow.
It takes no arguments: its inputs are variables, such as INPUT_COMMANDS.
See: homeboy docs github-action
`

const misuseStatus = 2

// Main runs the action as this process, and returns its exit status.
// With any argument it runs nothing, since a run may release.
func Main() int {
	if len(os.Args) > 1 {
		return explain(os.Args[1], os.Stdout, os.Stderr)
	}
	return cli.AsProcess(Run)
}

func explain(argument string, stdout, stderr io.Writer) int {
	if argument == "--help" || argument == "-h" {
		_, _ = fmt.Fprint(stdout, usage)
		return 0
	}
	_, _ = fmt.Fprintf(stderr, "error: unexpected argument %q\n%s", argument, usage)
	return misuseStatus
}
