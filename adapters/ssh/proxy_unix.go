//go:build unix

package ssh

import (
	"strings"

	"homeboy/ports"
)

// proxyProcess keeps a terminal's Ctrl-C from the proxy: Homeboy still needs the link
// to clean up. The proxy stays in the foreground, where it can prompt.
func proxyProcess(command string) ports.Process {
	return ports.Process{Line: "trap '' INT; exec " + strings.TrimPrefix(command, "exec ")}
}
