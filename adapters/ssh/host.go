package ssh

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/internal/shellrun"
	"homeboy/adapters/ssh/internal/memo"
	"homeboy/ports"
)

// host is one connection. It implements ports.Host.
type host struct {
	dialer        *Dialer
	route         *route
	link          *link
	client        *ssh.Client
	forwardsAgent bool
	// login is shared by all connections that serve one host.
	login *shellrun.Login

	// sessions counts the open ones, and freed tells that one has ended.
	sessions atomic.Int32
	freed    chan struct{}
	// pool is nil if all sessions can share this connection.
	pool *pool

	warming sync.Once
	// warm holds the promise of a session that was opened ahead of its script.
	warm chan (<-chan opening)
	// spare is a second connection, made only to stop a script when the server
	// allows no further session on this one.
	spare memo.Map[struct{}, *host]
}

// Run implements ports.Host.
func (h *host) Run(ctx context.Context, script ports.Script) (int, error) {
	return h.login.Run(ctx, func(ctx context.Context) (shellrun.Shell, error) {
		session, err := h.session(ctx)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ports.ErrNeverStarted, err)
		}
		return session, nil
	}, script)
}

// serverIs reports whether the server gave that name when it was greeted.
func (h *host) serverIs(name string) bool {
	return bytes.Contains(h.client.ServerVersion(), []byte(name))
}

// lost says why the link ended, or returns nil while it is up.
func (h *host) lost() error {
	if !h.link.ended() {
		return nil
	}
	return fmt.Errorf("the link to %s was lost: %w", h.route.Address(), cmp.Or(h.link.failure(), errors.New("the server ended it")))
}

// ping returns after one round trip, or when the link ends.
func (h *host) ping() {
	// Any answer will do, and servers answer this one with a refusal.
	_, _, _ = h.client.SendRequest("keepalive@openssh.com", true, nil)
}

// keepAlive ends the link when it has gone silent, or when life ends.
func (h *host) keepAlive(life context.Context, interval time.Duration, count int) {
	ticks := time.NewTicker(interval)
	defer ticks.Stop()
	for missed := 0; ; {
		select {
		case <-h.link.done:
			return
		case <-life.Done():
			h.link.end(errors.New("it was closed on leaving"))
			return
		case <-ticks.C:
		}
		if missed++; h.link.heard.Swap(false) {
			missed = 0
		}
		if missed >= count {
			h.link.end(fmt.Errorf("%d keepalives, %s apart, went unanswered", count, interval))
			return
		}
		go h.ping()
	}
}
