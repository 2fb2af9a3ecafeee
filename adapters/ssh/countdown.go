package ssh

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// countdown is a timeout that leaves out the time a person takes to answer.
type countdown struct {
	cancel context.CancelCauseFunc

	mu    sync.Mutex
	timer *time.Timer
	due   time.Time
}

// startCountdown returns a context that ends when the time is up.
func startCountdown(ctx context.Context, limit time.Duration) (context.Context, *countdown) {
	ctx, cancel := context.WithCancelCause(ctx)
	timer := time.AfterFunc(limit, func() { cancel(fmt.Errorf("timed out after %s", limit)) })
	return ctx, &countdown{cancel: cancel, timer: timer, due: time.Now().Add(limit)}
}

// pause stops the clock until resume is called. Pauses do not nest.
func (c *countdown) pause() (resume func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.timer.Stop() {
		return func() {}
	}
	left := time.Until(c.due)
	return func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.due = time.Now().Add(left)
		c.timer.Reset(left)
	}
}

func (c *countdown) stop() {
	c.timer.Stop()
	c.cancel(nil)
}
