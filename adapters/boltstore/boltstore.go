// Package boltstore keeps all records in one bbolt database, homeboy.db in the
// config folder. The database is open only during a call, since bbolt holds its
// lock for as long.
package boltstore

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"go.etcd.io/bbolt"

	"homeboy/adapters/internal/backup"
	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

// Store implements ports.Store on bbolt.
type Store struct {
	root, path string
}

// New returns the store in the workstation's config folder.
func New(workstation ports.Workstation) *Store {
	return &Store{root: workstation.ConfigDir, path: filepath.Join(workstation.ConfigDir, "homeboy.db")}
}

// View implements ports.Store.
func (s *Store) View(ctx context.Context, read func(ports.Documents) error) error {
	if _, err := os.Lstat(s.path); errors.Is(err, fs.ErrNotExist) {
		return read(staging.Nothing{})
	}
	file, err := openPages(s.path)
	if err != nil {
		return err
	}
	defer file.close()
	db, err := openToRead(ctx, s.path)
	if err != nil {
		return err
	}

	return transact(db, file, func(stored *records) error {
		return read(staging.Over(stored))
	})
}

// Update implements ports.Store.
func (s *Store) Update(ctx context.Context, change func(ports.Transaction) error) error {
	if err := os.MkdirAll(s.root, 0o755); err != nil {
		return err
	}
	db, file, unlock, err := openToWrite(ctx, s.path)
	if err != nil {
		return err
	}
	defer unlock()
	defer file.close()

	return transact(db, file, func(stored *records) error {
		transaction := staging.Over(stored)
		if err := change(transaction); err != nil {
			return err
		}
		changes := transaction.Changes()
		if err := ctx.Err(); err != nil || len(changes) == 0 {
			return err
		}
		if err := backup.Keep(s.root, changes); err != nil {
			return err
		}
		return stored.commit(changes)
	})
}

// transact runs work in a transaction, which it rolls back unless work commits.
// It closes the database.
func transact(db *bbolt.DB, file *pageFile, work func(*records) error) error {
	// A commit is synced by the time it returns, so closing can lose nothing.
	defer func() { _ = db.Close() }()

	// Only now, with bbolt's lock held, has the file stopped changing.
	if err := file.checkKey([]byte(formatKey)); err != nil {
		return err
	}
	tx, err := db.Begin(!db.IsReadOnly())
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()

	stored, err := openRecords(tx, file)
	if err != nil {
		return err
	}
	return work(stored)
}
