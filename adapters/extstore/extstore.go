// Package extstore keeps records through an extension's script, which knows
// only single gets, puts, deletes and lists. A lock and a journal on this
// machine make transactions of those.
package extstore

import (
	"context"
	"encoding/json"
	"errors"
	"net/url"
	"path/filepath"

	"homeboy/adapters/internal/backup"
	"homeboy/adapters/internal/filelock"
	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

// Store implements ports.Store.
type Store struct {
	configDir string
	processes ports.Processes
	script    ports.StoreScript
}

// New returns the store behind a script, with its journal and backups in the config folder.
func New(station ports.Workstation, processes ports.Processes, script ports.StoreScript) *Store {
	return &Store{configDir: station.ConfigDir, processes: processes, script: script}
}

// View implements ports.Store. It changes nothing, even after a killed update:
// the journal then supplies the records that the script has yet to get.
func (s *Store) View(ctx context.Context, read func(ports.Documents) error) error {
	unlock, err := filelock.Folder(ctx, s.script.Process.Dir, filelock.Shared)
	if err != nil {
		return err
	}
	defer unlock()
	pending, err := s.journal().read()
	if err != nil {
		return err
	}
	return read(staging.Over(s.session(ctx), pending...))
}

// Update implements ports.Store.
func (s *Store) Update(ctx context.Context, change func(ports.Transaction) error) error {
	unlock, err := filelock.Folder(ctx, s.script.Process.Dir, filelock.Exclusive)
	if err != nil {
		return err
	}
	defer unlock()
	if err := s.replay(ctx); err != nil {
		return err
	}
	buffered := transaction{staging.Over(s.session(ctx))}
	if err := change(buffered); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.commit(ctx, buffered.Changes())
}

func (s *Store) journal() journal {
	return journal{path: filepath.Join(s.configDir, "journal-"+url.QueryEscape(s.script.Name)+".json")}
}

func (s *Store) commit(ctx context.Context, changes []staging.Change) error {
	if len(changes) == 0 {
		return nil
	}
	if err := backup.Keep(s.configDir, changes); err != nil {
		return err
	}
	if err := s.journal().write(changes); err != nil {
		return err
	}
	backend := s.session(ctx)
	for i, change := range changes {
		if err := backend.apply(change); err != nil {
			return errors.Join(err, s.undo(ctx, changes[:i+1]))
		}
	}
	return s.journal().remove()
}

// undo turns the journal around. From then on readers see the records as they
// were, and if the script is still failing, the next writer puts them back.
func (s *Store) undo(ctx context.Context, tried []staging.Change) error {
	reversal := make([]staging.Change, len(tried))
	for i, change := range tried {
		reversal[i] = staging.Change{Key: change.Key, New: change.Old, Deleted: !change.Existed}
	}
	if err := s.journal().write(reversal); err != nil {
		return err
	}
	_ = s.replay(ctx)
	return nil
}

// replay brings the back end to the state in the journal, if there is one.
func (s *Store) replay(ctx context.Context) error {
	pending, err := s.journal().read()
	if err != nil || len(pending) == 0 {
		return err
	}
	backend := s.session(ctx)
	for _, change := range pending {
		// A back end that refuses every write can thus still be undone.
		if backend.holds(change) {
			continue
		}
		if err := backend.apply(change); err != nil {
			return err
		}
	}
	return s.journal().remove()
}

// transaction also refuses what the protocol cannot carry.
type transaction struct{ *staging.Transaction }

func (t transaction) Put(kind ports.Kind, id string, body []byte) error {
	if !json.Valid(oneLine(body)) || isNull(body) {
		return staging.Key{Kind: kind, ID: id}.Refuse("an extension can store only JSON in UTF-8")
	}
	return t.Transaction.Put(kind, id, body)
}
