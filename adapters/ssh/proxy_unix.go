//go:build unix

package ssh

import (
	"strings"

	"homeboy/ports"
)

// proxyProcess keeps a terminal's Ctrl-C from the proxy: Homeboy still needs the link
// to clean up. The proxy stays in the foreground, where it can prompt.
func proxyProcess(command string) ports.Process {
	// As with ssh, it is the user's own shell that reads the command.
	return ports.Process{Args: []string{"sh", "-c", `trap '' INT; exec "${SHELL:-/bin/sh}" -c "$0"`, "exec " + strings.TrimPrefix(command, "exec ")}}
}
