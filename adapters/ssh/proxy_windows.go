package ssh

import (
	"golang.org/x/sys/windows"

	"homeboy/ports"
)

// proxyProcess starts the program without sh, which would drop the backslashes of its path.
func proxyProcess(command string) ports.Process {
	words, _ := windows.DecomposeCommandLine(command) // It fails only on a NUL, which running the line reports too.
	if len(words) == 0 {
		return ports.Process{Line: command}
	}
	return ports.Process{Args: words}
}
