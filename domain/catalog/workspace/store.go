package workspace

import (
	"context"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// Store implements ports.Store: another store, with the workspace's records
// added for reading. It looks for the file on first use, and reads it once.
type Store struct {
	place

	own  ports.Store
	file func() (*file, error)
	// agreed spares each later call the comparison with every stored record.
	agreed atomic.Pointer[overlay]
}

// NewStore wraps the user's own store.
func NewStore(own ports.Store, files ports.FileReader, station ports.Workstation) *Store {
	here := place{station, files}
	return &Store{place: here, own: own, file: sync.OnceValues(here.load)}
}

// View implements ports.Store.
func (s *Store) View(ctx context.Context, read func(ports.Documents) error) error {
	found, err := s.file()
	if err != nil {
		return err
	}
	if found == nil {
		return s.own.View(ctx, read)
	}
	return s.own.View(ctx, func(own ports.Documents) error {
		laid, err := s.overlay(found, own)
		if err != nil {
			return err
		}
		return read(documents{laid, own})
	})
}

// Update implements ports.Store. It refuses to write a record of the workspace,
// or one that would conflict with it or refer to it.
func (s *Store) Update(ctx context.Context, change func(ports.Transaction) error) error {
	found, err := s.file()
	if err != nil {
		return err
	}
	if found == nil {
		return s.own.Update(ctx, change)
	}
	return s.own.Update(ctx, func(own ports.Transaction) error {
		laid, err := s.overlay(found, own)
		if err != nil {
			return err
		}
		return change(transaction{documents{laid, own}, own})
	})
}

func (s *Store) overlay(found *file, own ports.Documents) (*overlay, error) {
	if laid := s.agreed.Load(); laid != nil {
		return laid, nil
	}
	laid, err := found.layOver(own)
	s.agreed.Store(laid)
	return laid, err
}

type documents struct {
	*overlay

	own ports.Documents
}

func (d documents) Get(kind ports.Kind, id string) (ports.Document, error) {
	if found, added := d.added[key{kind, id}]; added {
		return found.document(), nil
	}
	return d.own.Get(kind, id)
}

func (d documents) List(kind ports.Kind) ([]ports.Document, error) {
	listed, err := d.own.List(kind)
	if err != nil {
		return nil, err
	}
	for _, found := range d.added {
		if found.kind == kind {
			listed = append(listed, found.document())
		}
	}
	slices.SortFunc(listed, func(a, b ports.Document) int { return strings.Compare(a.ID, b.ID) })
	return listed, nil
}

func (r record) document() ports.Document {
	return ports.Document{ID: r.id, Body: r.fields.Compact(), Location: r.location, Shared: true}
}

type transaction struct {
	documents

	writer ports.Transaction
}

// Admit returns the refusal that Put would, for a caller with other things to change first.
func (t transaction) Admit(kind ports.Kind, id string, body []byte) error {
	if _, added := t.added[key{kind, id}]; added {
		return ReadOnly(kind, id, t.path)
	}
	changed := storedRecord(t.shape, kind, ports.Document{ID: id, Body: body})
	if problem := t.clash(changed); problem != "" {
		return fault.Invalid("id", "your own %s would conflict with the workspace %s: %s", changed.key, t.path, problem).
			With(fault.Details{"id": id, "path": t.path}).
			Hint("Make the change in that file, or set %s=%s to work on your own records alone.", variable, off)
	}
	return nil
}

func (t transaction) Put(kind ports.Kind, id string, body []byte) error {
	if err := t.Admit(kind, id, body); err != nil {
		return err
	}
	return t.writer.Put(kind, id, body)
}

func (t transaction) Delete(kind ports.Kind, id string) error {
	if _, shared := t.byKey[key{kind, id}]; shared {
		return ReadOnly(kind, id, t.path)
	}
	return t.writer.Delete(kind, id)
}

// ReadOnly refuses a change to a record of the workspace at path.
func ReadOnly(kind ports.Kind, id, path string) error {
	return fault.Invalid("id", "%s is in the workspace %s, which no command changes", key{kind, id}, path).
		With(fault.Details{"id": id, "path": path}).
		Hint("Edit that file, or set %s=%s to work on your own records alone.", variable, off)
}
