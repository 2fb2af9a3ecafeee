package filelock

import (
	"context"
	"fmt"
	"time"

	"homeboy/ports"
)

const (
	firstPause   = time.Millisecond
	longestPause = 16 * time.Millisecond
)

// waiter is one caller who wants the lock on path.
type waiter struct {
	path, queue string
	mode        Mode
	// patience is how long the queue may stand still. Zero means for ever.
	patience time.Duration
}

// wait writes nothing if the lock is free and nobody is waiting.
func (w waiter) wait(ctx context.Context, try func() (locked bool, err error)) error {
	mine := newTicket(queue(w.queue), w.mode)
	defer mine.leave()
	moved, pause := time.Now(), firstPause
	for ctx.Err() == nil {
		if mine.isNext() {
			locked, err := try()
			if locked {
				mine.markServed()
			}
			if locked || err != nil {
				return err
			}
		}
		mine.show()
		if mine.movedUp() {
			moved, pause = time.Now(), firstPause
		}
		if w.patience > 0 && time.Since(moved) > w.patience {
			return fmt.Errorf("%s has been %w for %v", w.path, ports.ErrStoreBusy, w.patience)
		}
		time.Sleep(pause)
		pause = min(2*pause, longestPause)
	}
	return ctx.Err()
}
