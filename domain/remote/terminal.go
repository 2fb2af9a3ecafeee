package remote

import (
	"context"

	"homeboy/ports"
)

// RunOnTerminal runs a script that talks to the user in a folder of a host, and
// returns its exit status. With no folder it runs in the login folder.
func RunOnTerminal(ctx context.Context, host ports.Terminals, dir string, script ports.TerminalScript) (int, error) {
	script.Text = InFolder(dir, script.Text)
	status, err := host.RunOnTerminal(ctx, script)
	return status, Fault(err)
}
