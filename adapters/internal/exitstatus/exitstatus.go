// Package exitstatus reads how a local process ended.
package exitstatus

import (
	"os"
	"syscall"
)

const signalBase = 128

// Of gives the status that a shell would report: the exit code, or 128 plus
// the number of the signal that ended the process.
func Of(state *os.ProcessState) int {
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return signalBase + int(status.Signal())
	}
	return state.ExitCode()
}
