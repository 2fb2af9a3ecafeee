// Package staging is the part of a transaction that every store shares: it
// checks writes and holds them in memory until the store commits them.
package staging

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"homeboy/ports"
)

// Key names a document.
type Key struct {
	Kind ports.Kind
	ID   string
}

// Change is what a transaction does to one document.
type Change struct {
	Key
	// Old is the body before, if Existed.
	Old     []byte
	Existed bool
	// New is the body after, unless Deleted.
	New     []byte
	Deleted bool
}

// Source is the stored state beneath a transaction.
type Source interface {
	ports.Documents
	// Locate tells a person where a document is, or would be, kept.
	Locate(key Key) string
}

// Transaction lays changes over a Source.
type Transaction struct {
	source  Source
	changes map[Key]Change
}

// Over starts a transaction that already holds the given changes.
func Over(source Source, changes ...Change) *Transaction {
	t := &Transaction{source: source, changes: map[Key]Change{}}
	for _, change := range changes {
		t.changes[change.Key] = change
	}
	return t
}

// Get implements ports.Documents.
func (t *Transaction) Get(kind ports.Kind, id string) (ports.Document, error) {
	key := Key{kind, id}
	change, changed := t.changes[key]
	switch {
	case key.Check() != nil, change.Deleted:
		return ports.Document{}, ports.ErrNoDocument
	case changed:
		return t.document(change), nil
	}
	return t.source.Get(kind, id)
}

// List implements ports.Documents.
func (t *Transaction) List(kind ports.Kind) ([]ports.Document, error) {
	documents, err := t.source.List(kind)
	if err != nil {
		return nil, err
	}
	documents = slices.DeleteFunc(documents, func(document ports.Document) bool {
		_, changed := t.changes[Key{kind, document.ID}]
		return changed
	})
	for key, change := range t.changes {
		if key.Kind == kind && !change.Deleted {
			documents = append(documents, t.document(change))
		}
	}
	slices.SortFunc(documents, func(a, b ports.Document) int { return cmp.Compare(a.ID, b.ID) })
	return documents, nil
}

// Put implements ports.Transaction.
func (t *Transaction) Put(kind ports.Kind, id string, body []byte) error {
	key := Key{kind, id}
	if err := key.Check(); err != nil {
		return err
	}
	if len(body) > ports.MaxDocumentSize {
		return key.Refuse(fmt.Sprintf("it is larger than %d MiB", ports.MaxDocumentSize>>20))
	}
	return t.stage(key, bytes.Clone(body), false)
}

// Delete implements ports.Transaction.
func (t *Transaction) Delete(kind ports.Kind, id string) error {
	if key := (Key{kind, id}); key.Check() == nil {
		return t.stage(key, nil, true)
	}
	return nil
}

// Changes returns the writes that make a difference, by kind and id.
func (t *Transaction) Changes() []Change {
	changes := slices.DeleteFunc(slices.Collect(maps.Values(t.changes)), func(change Change) bool {
		return change.Existed != change.Deleted && bytes.Equal(change.Old, change.New)
	})
	slices.SortFunc(changes, func(a, b Change) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.ID, b.ID))
	})
	return changes
}

// stage refuses to change a document that cannot be read, since it could not
// be backed up.
func (t *Transaction) stage(key Key, body []byte, deleted bool) error {
	change, staged := t.changes[key]
	if !staged {
		stored, err := t.source.Get(key.Kind, key.ID)
		if err != nil && !errors.Is(err, ports.ErrNoDocument) {
			return err
		}
		change = Change{Key: key, Old: stored.Body, Existed: err == nil}
	}
	change.New, change.Deleted = body, deleted
	t.changes[key] = change
	return nil
}

func (t *Transaction) document(change Change) ports.Document {
	return ports.Document{ID: change.ID, Body: bytes.Clone(change.New), Location: t.source.Locate(change.Key)}
}

// Nothing is the content of a store that has never been written.
type Nothing struct{}

// Get implements ports.Documents.
func (Nothing) Get(ports.Kind, string) (ports.Document, error) {
	return ports.Document{}, ports.ErrNoDocument
}

// List implements ports.Documents.
func (Nothing) List(ports.Kind) ([]ports.Document, error) { return nil, nil }
