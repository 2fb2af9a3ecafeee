package ports

import (
	"context"
	"errors"
	"io"
)

// Destination says how to reach a server.
type Destination struct {
	Host string
	User string
	// Port 22 is only a default, which ssh_config may override.
	Port int
	// IdentityFile is an absolute path, or empty for the agent and default keys.
	IdentityFile string
	ForwardAgent bool
	// HostKeys has a public key or a SHA256 fingerprint on each line. If there
	// are any, the server must show one of them, and known_hosts need not have it.
	HostKeys string
	// Transport is empty to let the user's SSH settings decide.
	Transport Transport
}

// Transport is the program that speaks SSH.
type Transport string

// The transports that a server can ask for.
const (
	TransportBuiltin Transport = "builtin"
	TransportOpenSSH Transport = "openssh"
)

// Dialer reaches servers. It is safe for parallel use.
type Dialer interface {
	// Dial returns a host that is ready for commands. Calls for one destination
	// share one connection, or one failure; a connection that has dropped is made
	// again. An error is a *ConnectError, or ctx's.
	Dial(ctx context.Context, to Destination) (Host, error)
	// Redirects reports whether the user's SSH settings single out the
	// destination's name and send it to another host or port, or through a proxy.
	Redirects(ctx context.Context, to Destination) (bool, error)
}

// LocalHost is this machine as a Host.
type LocalHost interface {
	Host
	// HasName reports whether host is localhost or an address of this machine.
	HasName(host string) bool
}

// Host runs scripts on a server, which may be this machine. It is safe for
// parallel use; scripts wait their turn if the server limits them.
type Host interface {
	Network
	Terminals

	// Run gives the script to a POSIX sh in the login folder, and returns its
	// exit status. The script appears in no process list, no login shell parses
	// it, and nothing that a login prints reaches Stdout or Stderr.
	//
	// Streams are passed on as they come, so a caller can converse through
	// pipes, and Run returns when the script ends even if Stdin has not. The
	// script sees the end of its input if the link or this process dies.
	//
	// An error wraps ErrNeverStarted or ErrOutcomeUnknown. Nothing is ever rerun.
	//
	// When ctx ends or one of the streams fails, the script's process group gets
	// TERM, then the end of its input, and KILL once it has ended or had five
	// seconds to clean up. The error then wraps that cause too.
	//
	// Run waits for its writes to Stdout and Stderr, which may be one writer, so
	// a caller that gives it a pipe must keep reading the pipe or close it.
	Run(ctx context.Context, script Script) (status int, err error)
}

// Script is shell text with its streams. A nil stream is empty, or discarded.
// Status 128+N means that signal N ended it.
type Script struct {
	Text           string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// The errors of Host.Run.
var (
	ErrNeverStarted   = errors.New("the command never started")
	ErrOutcomeUnknown = errors.New("outcome unknown: the command may have run in part or in full")
)

// ConnectFailure says why a server could not be reached.
type ConnectFailure int

// The ways in which connecting fails.
const (
	// Unreachable covers name lookup, refusal, timeouts and proxies.
	Unreachable ConnectFailure = iota
	// HostKeyRejected means that the key is unknown, changed or revoked.
	HostKeyRejected
	// AuthRejected means that no key was usable or accepted.
	AuthRejected
	// Misconfigured means that the destination or ssh_config cannot be used.
	Misconfigured
)

// ConnectError is a failure to connect, with what the user can do about it.
type ConnectError struct {
	Failure ConnectFailure
	Err     error
	Hints   []string
}

func (e *ConnectError) Error() string { return e.Err.Error() }

func (e *ConnectError) Unwrap() error { return e.Err }
