package shellrun

import (
	_ "embed"
	"fmt"
)

//go:embed signal.sh
var signalScript string

//go:embed group.sh
var groupScript string

// OwnGroup returns the input that puts a waiting sh in a process group of its own.
func OwnGroup() []byte { return Prelude(groupScript) }

// SignalScript returns a script that signals the group which a process leads.
func SignalScript(signal Signal, pid int) string {
	return fmt.Sprintf("set -- %s %d\n%s", signal, pid, signalScript)
}
