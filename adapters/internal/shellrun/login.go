package shellrun

import (
	"context"
	"errors"
	"sync/atomic"

	"homeboy/ports"
)

// notFound is the status of a command that does not exist.
const notFound = 127

// Login is how one server's login shell is told to start sh. With exec, sh takes
// its place as the child of sshd and the leader of the process group. A server
// that puts a wrapper such as nice before each command finds no program called
// exec, which the first script shows.
type Login struct{ proven, wrapped atomic.Bool }

// Command is all that the login shell ever parses.
func (l *Login) Command(bootstrap string) string {
	if l.Wrapped() {
		return "sh -c '" + bootstrap + "'"
	}
	return "exec sh -c '" + bootstrap + "'"
}

// Wrapped reports whether the server is known to wrap commands.
func (l *Login) Wrapped() bool { return l.wrapped.Load() }

// Run is the package's Run in a shell that open starts with Command, and once
// more if that shows the server to wrap commands.
func (l *Login) Run(ctx context.Context, open func(context.Context) (Shell, error), script ports.Script) (int, error) {
	for {
		proven, wrapped := l.proven.Load(), l.Wrapped()
		shell, err := open(ctx)
		if err != nil {
			return 0, err
		}
		// Input is held back from a shell that may not start, so that the next one gets all of it.
		status, err := (&run{shell: shell, script: script, holdsInput: !proven, started: &l.proven}).run(ctx)
		if failed, early := errors.AsType[loginError](err); proven || wrapped || !early || failed.status != notFound {
			return status, err
		}
		l.wrapped.Store(true)
	}
}

// Attach calls attach, and once more if its failure came of a wrapper.
func (l *Login) Attach(ctx context.Context, host ports.Host, attach func() (int, error)) (int, error) {
	known := l.proven.Load()
	status, err := attach()
	if known || !errors.Is(err, ports.ErrNeverStarted) {
		return status, err
	}
	if _, trial := host.Run(ctx, ports.Script{}); trial != nil || !l.Wrapped() {
		return status, err
	}
	return attach()
}
