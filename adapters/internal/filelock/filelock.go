// Package filelock takes locks on files, first come, first served. The system
// frees them when a process dies, so none is ever stale.
package filelock

import (
	"context"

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

// File locks the file at path, creating it if need be. It gives up as Wait does.
func File(ctx context.Context, path string, mode Mode) (unlock func(), err error) {
	return acquire(ctx, flock.New(path), waiter{path: path, queue: path + queueSuffix, mode: mode, patience: ports.StoreWait})
}

// Patiently locks a file exclusively, and gives up only when ctx ends.
func Patiently(ctx context.Context, path string) (unlock func(), err error) {
	return acquire(ctx, flock.New(path), waiter{path: path, queue: path + queueSuffix, mode: Exclusive})
}

// Wait calls try, when its turn has come, until it gets the lock on the file at
// path. It gives up when ctx ends, or with ports.ErrStoreBusy once nobody ahead
// of it has got the lock for ports.StoreWait.
func Wait(ctx context.Context, path string, mode Mode, try func() (locked bool, err error)) error {
	return waiter{path: path, queue: path + queueSuffix, mode: mode, patience: ports.StoreWait}.wait(ctx, try)
}

func acquire(ctx context.Context, lock *flock.Flock, w waiter) (unlock func(), err error) {
	try := lock.TryRLock
	if w.mode == Exclusive {
		try = lock.TryLock
	}
	if err := w.wait(ctx, try); err != nil {
		return nil, err
	}
	return func() { _ = lock.Unlock() }, nil
}
