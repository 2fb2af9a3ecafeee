// Package fsstore keeps each record as KINDs/ID.json in the config folder,
// where people may also write them by hand.
package fsstore

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"homeboy/adapters/internal/backup"
	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/filelock"
	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

const recordMode = 0o644

// Store implements ports.Store on plain files.
type Store struct {
	root string
}

// New returns the store in the workstation's config folder.
func New(workstation ports.Workstation) *Store {
	return &Store{root: workstation.ConfigDir}
}

// View implements ports.Store. It changes nothing, even after a killed update:
// the journal then supplies the records as they were.
func (s *Store) View(ctx context.Context, read func(ports.Documents) error) error {
	unlock, err := filelock.Folder(ctx, s.root, filelock.Shared)
	if errors.Is(err, fs.ErrNotExist) {
		return read(staging.Nothing{})
	}
	if err != nil {
		return err
	}
	defer unlock()

	files := newFolder(s.root)
	unfinished, err := readJournal(files)
	if err != nil {
		return err
	}
	return read(staging.Over(files, unfinished.reversal()...))
}

// Update implements ports.Store.
func (s *Store) Update(ctx context.Context, change func(ports.Transaction) error) error {
	if err := os.MkdirAll(s.root, 0o755); err != nil {
		return err
	}
	unlock, err := filelock.Folder(ctx, s.root, filelock.Exclusive)
	if err != nil {
		return err
	}
	defer unlock()

	if err := rollBack(newFolder(s.root)); err != nil {
		return err
	}
	files := newFolder(s.root)
	transaction := staging.Over(files)
	if err := change(transaction); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return commit(files, transaction.Changes())
}

func commit(files *folder, changes []staging.Change) error {
	if err := files.checkNames(changes); err != nil {
		return err
	}
	if err := backup.Keep(files.root, changes); err != nil {
		return err
	}
	// One file is replaced atomically without a journal.
	if len(changes) <= 1 {
		return apply(&durable.Batch{}, files, changes)
	}
	if err := writeJournal(files, changes); err != nil {
		return err
	}
	if err := apply(&durable.Batch{Bulk: true}, files, changes); err != nil {
		return errors.Join(err, rollBack(newFolder(files.root)))
	}
	return removeJournal(files)
}

// apply deletes first: where letter case is ignored, the old and new names of
// a renamed record can be one file.
func apply(batch *durable.Batch, files *folder, changes []staging.Change) error {
	for _, change := range changes {
		if change.Deleted {
			if err := batch.Remove(files.Locate(change.Key)); err != nil {
				return err
			}
		}
	}
	for _, change := range changes {
		if !change.Deleted {
			if err := batch.Write(files.Locate(change.Key), change.New, recordMode); err != nil {
				return err
			}
		}
	}
	return batch.Flush()
}
