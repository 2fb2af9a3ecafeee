package ssh

import (
	"context"
	"sync"
)

// pool gives each session on a Dropbear server a connection to itself.
//
// Whenever one of a connection's commands ends, Dropbear closes the sessions that
// have no command yet, as each is for a round trip. It then still starts the
// command that was on its way, and fails an assertion that ends the connection
// with every script on it. Trying again cannot mend that, so it must not happen.
//
// A nil pool is that of any other server, whose one connection is always free.
type pool struct {
	// connecting admits one login at a time, since Dropbear refuses more than a few.
	connecting chan struct{}

	mu   sync.Mutex
	idle []*host
}

func newPool(first *host) *pool {
	return &pool{connecting: make(chan struct{}, 1), idle: []*host{first}}
}

// take returns a connection to the server of like, with room for a session.
func (p *pool) take(ctx context.Context, like *host) (*host, error) {
	if p == nil {
		return like, nil
	}
	if idle := p.takeIdle(); idle != nil {
		return idle, nil
	}
	select {
	case p.connecting <- struct{}{}:
		defer func() { <-p.connecting }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if idle := p.takeIdle(); idle != nil {
		return idle, nil
	}
	added, err := like.dialer.connect(ctx, like.route)
	if err != nil {
		return nil, err
	}
	added.pool = p
	return added, nil
}

func (p *pool) takeIdle() *host {
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.idle) > 0 {
		next := p.idle[0]
		if p.idle = p.idle[1:]; !next.link.ended() {
			return next
		}
	}
	return nil
}

// put takes back a connection on which no command runs any more.
func (p *pool) put(idle *host) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, idle)
}
