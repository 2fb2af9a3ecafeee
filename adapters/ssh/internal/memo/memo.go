// Package memo does a piece of work once for all the callers who want it.
package memo

import (
	"context"
	"sync"
)

// Map remembers a result, or a failure, for each key. Its zero value is ready.
type Map[K comparable, V any] struct {
	// Stale, if set, tells that a remembered value must be made again.
	Stale func(V) bool

	mu      sync.Mutex
	entries map[K]*entry[V]
}

type entry[V any] struct {
	// turn is a lock that can be waited for with a context.
	turn  chan struct{}
	made  bool
	value V
	err   error
}

// Get returns the key's result, calling work if there is none yet. Work that
// fails as its caller's context ends is forgotten, and the next caller takes over.
func (m *Map[K, V]) Get(ctx context.Context, key K, work func() (V, error)) (V, error) {
	var none V
	e := m.entry(key)
	select {
	case e.turn <- struct{}{}:
		defer func() { <-e.turn }()
	case <-ctx.Done():
		return none, ctx.Err()
	}
	if e.made && (e.err != nil || m.Stale == nil || !m.Stale(e.value)) {
		return e.value, e.err
	}
	value, err := work()
	if err != nil && ctx.Err() != nil {
		return none, ctx.Err()
	}
	e.made, e.value, e.err = true, value, err
	return value, err
}

func (m *Map[K, V]) entry(key K) *entry[V] {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.entries == nil {
		m.entries = map[K]*entry[V]{}
	}
	if m.entries[key] == nil {
		m.entries[key] = &entry[V]{turn: make(chan struct{}, 1)}
	}
	return m.entries[key]
}
