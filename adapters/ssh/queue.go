package ssh

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/crypto/ssh"
)

// SSH has no way to ask how many sessions a server allows, so they are opened
// until one is refused. That one is asked for again when another ends. A server
// frees a session a moment after its end, so it is also asked for after waits that
// double from the first to the longest.
const (
	firstRefusalWait   = 5 * time.Millisecond
	longestRefusalWait = 2 * time.Second
	// maxBareRefusals is how many refusals in a row, with no session of ours to
	// explain them, mean that the server allows none.
	maxBareRefusals = 9
)

// opening is a session or the reason why there is none.
type opening struct {
	session *session
	err     error
}

// opener makes one try at a session.
type opener func(context.Context) (*session, error)

// warmUp starts the first session's shell without waiting for a script. That
// hides two round trips and the login behind whatever the caller does next.
func (h *host) warmUp() {
	h.warming.Do(func() { h.warm <- h.begin(h.dialer.life, h.inTurn(h.open)) })
}

// dropWarm closes the session that was opened ahead, which may be the only one
// that the server allows.
func (h *host) dropWarm(ctx context.Context) {
	select {
	case promise := <-h.warm:
		if warm, err := claim(ctx, promise); err == nil {
			_ = warm.Stdin().Close() // The server frees the session only once its sh has ended.
			warm.Close()
		}
	default:
	}
}

// session returns a shell that waits for a script.
func (h *host) session(ctx context.Context) (*session, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	select {
	case promise := <-h.warm:
		// It may have been closed as idle, or have failed; a new one tells which.
		if warm, err := claim(ctx, promise); err == nil && !warm.hasEnded() {
			return warm, nil
		} else if err == nil {
			warm.Close()
		}
	default:
	}
	return claim(ctx, h.begin(ctx, h.inTurn(h.open)))
}

// begin opens a session in the background, since the library takes no context.
func (h *host) begin(ctx context.Context, open opener) <-chan opening {
	promise := make(chan opening, 1)
	go func() {
		opened, err := open(ctx)
		promise <- opening{opened, err}
	}()
	return promise
}

func claim(ctx context.Context, promise <-chan opening) (*session, error) {
	select {
	case opened := <-promise:
		return opened.session, opened.err
	case <-ctx.Done():
		go func() {
			if late := <-promise; late.err == nil {
				late.session.Close()
			}
		}()
		return nil, ctx.Err()
	}
}

// inTurn makes an opener wait until the server has room.
func (h *host) inTurn(open opener) opener {
	return func(ctx context.Context) (*session, error) { return h.openInTurn(ctx, open) }
}

func (h *host) openInTurn(ctx context.Context, open opener) (*session, error) {
	for wait, bare := firstRefusalWait, 0; ; wait = min(2*wait, longestRefusalWait) {
		opened, err := open(ctx)
		if err == nil {
			return opened, nil
		}
		if bare++; h.sessions.Load() > 0 {
			bare = 0
		}
		if !refused(err) || bare == maxBareRefusals {
			return nil, fmt.Errorf("cannot open a session on %s: %w", h.route.Address(), err)
		}
		select {
		case <-h.freed:
			wait, bare = firstRefusalWait, 0
		case <-time.After(wait):
		case <-h.link.done:
		case <-ctx.Done():
		}
	}
}

// release counts a session's end, and wakes whoever has waited longest.
func (h *host) release() {
	h.sessions.Add(-1)
	select {
	case h.freed <- struct{}{}:
	default:
	}
}

func refused(err error) bool {
	_, ok := errors.AsType[*ssh.OpenChannelError](err)
	return ok
}
