// Package shellrun runs a script in a waiting sh as ports.Host promises. The
// local and SSH adapters share it, so that they cannot drift apart.
package shellrun

import (
	"context"
	"io"
)

// Shell is a started sh that runs Bootstrap and leads a process group.
type Shell interface {
	Stdin() io.WriteCloser
	Stdout() io.Reader
	Stderr() io.Reader
	// Wait returns the exit status, or an error if it will never be known.
	Wait() (status int, err error)
	// Signal sends a signal to the group of the shell with that process id.
	Signal(ctx context.Context, pid int, signal Signal) error
	// Sync returns once the output that was on its way here has arrived.
	Sync()
	// Close ends the streams. It may be called more than once.
	Close()
}

// Signal is a signal's name, as kill -s takes it.
type Signal string

// The signals that stop a script.
const (
	Terminate Signal = "TERM"
	Kill      Signal = "KILL"
)
