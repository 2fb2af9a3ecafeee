package action

import (
	"fmt"
	"io"
	"strings"

	"homeboy/apps/cli"
)

// workflowLog writes the lines that GitHub's runner reads as workflow commands.
type workflowLog struct {
	out io.Writer
}

func newWorkflowLog(streams cli.Streams) workflowLog { return workflowLog{out: streams.Out} }

func (l workflowLog) error(message string) { l.write("error", message) }

// group folds whatever work prints under a title.
func (l workflowLog) group(title string, work func()) {
	l.write("group", title)
	work()
	l.write("endgroup", "")
}

// write escapes the message, so that a line break in it cannot start another command.
func (l workflowLog) write(command, message string) {
	message = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A").Replace(message)
	_, _ = fmt.Fprintf(l.out, "::%s::%s\n", command, message) // The exit status still tells the outcome.
}
