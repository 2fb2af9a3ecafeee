package ports

import (
	"context"
	"io"
	"net"
)

// Network makes connections from where a server stands. It is safe for parallel use.
type Network interface {
	// DialTCP connects to HOST:PORT as the server sees it. ctx bounds only the
	// connecting. The connection supports deadlines.
	DialTCP(ctx context.Context, address string) (net.Conn, error)
}

// Terminals runs scripts that talk to a person.
type Terminals interface {
	// RunOnTerminal gives the script to a POSIX sh in the login folder, on a
	// terminal that mirrors the user's, and returns its exit status. The script
	// appears in no process list. Every key goes to it, Ctrl-C included, and the
	// user's terminal is put back as it was however the script ends.
	//
	// When ctx ends, the script's terminal hangs up. An error wraps
	// ErrNeverStarted or ErrOutcomeUnknown.
	RunOnTerminal(ctx context.Context, script TerminalScript) (status int, err error)
}

// TerminalScript is shell text with the user's terminal.
type TerminalScript struct {
	Text string
	// Keyboard and Screen must both be terminals.
	Keyboard io.Reader
	Screen   io.Writer
}
