package shellrun

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"homeboy/ports"
)

const (
	// cleanupTime is how long a script may take to end after TERM.
	cleanupTime = 5 * time.Second
	// stopTime bounds the whole of stopping a script, for a link that is silent.
	stopTime = 10 * time.Second
)

// run is one script in one shell.
type run struct {
	shell  Shell
	script ports.Script
	marker string
	// abort stops the script because one of its streams has failed.
	abort context.CancelCauseFunc
	// holdsInput reads none of the script's input until the shell has answered, and then sets started.
	holdsInput bool
	started    *atomic.Bool

	// sent is set before the script's last byte leaves. Until then it cannot start.
	sent atomic.Bool
	// pid is 0 if the shell's output ended without the marker.
	pid     int
	greeted chan struct{}
	output  output

	status   int
	lost     error
	finished chan struct{}
}

// Run gives a script to the shell, and closes the shell when it is done.
func Run(ctx context.Context, shell Shell, script ports.Script) (int, error) {
	return (&run{shell: shell, script: script}).run(ctx)
}

func (r *run) run(ctx context.Context) (int, error) {
	defer r.shell.Close()
	if strings.ContainsRune(r.script.Text, 0) {
		return 0, fmt.Errorf("%w: a script cannot hold a NUL byte", ports.ErrNeverStarted)
	}
	if ctx.Err() != nil {
		return 0, fmt.Errorf("%w: %w", ports.ErrNeverStarted, reason(ctx))
	}
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	r.marker, r.abort = "homeboy-"+rand.Text()+"-", abort
	r.greeted, r.finished = make(chan struct{}), make(chan struct{})
	defer r.output.seal()
	go r.feed(ctx)
	go r.watch()

	select {
	case <-r.finished:
		if r.output.failed.Load() {
			return 0, fmt.Errorf("%w: %w", ports.ErrOutcomeUnknown, reason(ctx))
		}
		return r.result()
	case <-ctx.Done():
		return 0, fmt.Errorf("%w: %w", ports.ErrOutcomeUnknown, errors.Join(reason(ctx), r.stop(ctx)))
	}
}

// reason says why ctx ended, and matches both its error and its cause.
func reason(ctx context.Context) error {
	cause := context.Cause(ctx)
	if _, ours := errors.AsType[streamError](cause); ours || errors.Is(cause, ctx.Err()) {
		return cause
	}
	return fmt.Errorf("%w: %w", ctx.Err(), cause)
}

// watch closes finished once the shell has ended and its output is passed on.
func (r *run) watch() {
	var streams sync.WaitGroup
	streams.Go(r.passStdout)
	streams.Go(r.passStderr)
	drained := make(chan struct{})
	go func() {
		streams.Wait()
		close(drained)
	}()
	r.status, r.lost = r.shell.Wait()
	if !r.output.awaitEnd(drained, r.shell.Sync) {
		r.shell.Close()
	}
	<-drained
	close(r.finished)
}

// loginError is a login that ended without starting sh.
type loginError struct {
	status  int
	printed string
}

func (e loginError) Error() string {
	return fmt.Sprintf("the login ended with status %d before it ran sh%s", e.status, e.printed)
}

func (r *run) result() (int, error) {
	switch {
	case r.lost != nil && r.sent.Load():
		return 0, fmt.Errorf("%w: %w", ports.ErrOutcomeUnknown, r.lost)
	case r.lost != nil:
		return 0, fmt.Errorf("%w: %w", ports.ErrNeverStarted, r.lost)
	case r.pid == 0:
		return 0, fmt.Errorf("%w: %w", ports.ErrNeverStarted, loginError{r.status, r.output.greetings()})
	case r.output.cut != nil:
		return 0, fmt.Errorf("%w: %w", ports.ErrOutcomeUnknown, r.output.cut)
	}
	return r.status, nil
}

// stop ends the script's process group. TERM goes before the end of input, so
// that a script does not take half of its input for the whole.
func (r *run) stop(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTime)
	defer cancel()
	select {
	case <-r.greeted:
	case <-time.After(cleanupTime):
		return errors.New("the shell did not answer, so it could not be stopped")
	}
	if r.pid == 0 {
		return nil
	}
	if err := r.shell.Signal(ctx, r.pid, Terminate); err != nil {
		return fmt.Errorf("the script could not be stopped: %w", err)
	}
	go r.endInput()
	select {
	case <-r.finished:
	case <-time.After(cleanupTime):
	}
	if err := r.shell.Signal(ctx, r.pid, Kill); err != nil {
		return fmt.Errorf("the script may not have stopped: %w", err)
	}
	return nil
}
