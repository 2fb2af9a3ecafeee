// Package filelock takes the locks of the stores. The system frees them when a
// process dies, so none is ever stale.
package filelock

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/gofrs/flock"

	"homeboy/ports"
)

// Mode says who else may hold a lock at the same time.
type Mode int

// The modes of a lock.
const (
	Shared Mode = iota
	Exclusive
)

// File locks the file at path, creating it if need be.
func File(ctx context.Context, path string, mode Mode) (unlock func(), err error) {
	return acquire(ctx, flock.New(path), mode)
}

func acquire(ctx context.Context, lock *flock.Flock, mode Mode) (unlock func(), err error) {
	try := lock.TryRLock
	if mode == Exclusive {
		try = lock.TryLock
	}
	if err := Wait(ctx, lock.Path(), try); err != nil {
		return nil, err
	}
	return func() { _ = lock.Unlock() }, nil
}

// Wait calls try until it gets the lock on path. It gives up when ctx ends, or
// with ports.ErrStoreBusy after ports.StoreWait.
func Wait(ctx context.Context, path string, try func() (locked bool, err error)) error {
	const longestPause = 16 * time.Millisecond
	deadline := time.Now().Add(ports.StoreWait)
	for pause := time.Millisecond; ctx.Err() == nil; pause = min(2*pause, longestPause) {
		if locked, err := try(); locked || err != nil {
			return err
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("%s has been %w for %v", path, ports.ErrStoreBusy, ports.StoreWait)
		}
		// A random pause keeps waiters from retrying in step.
		time.Sleep(rand.N(pause))
	}
	return ctx.Err()
}
