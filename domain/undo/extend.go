package undo

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"
)

// Extend runs a write to one more file of a snapshot's root, and makes it part of
// that snapshot. If only the latter fails, the write stands, with a warning.
func (s *Store) Extend(ctx context.Context, id, file string, write func() error) error {
	unlock, err := s.lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	finish, failure := s.beginExtending(id, file)
	if err := write(); err != nil {
		return err
	}
	if failure == nil {
		failure = finish()
	}
	if failure != nil {
		s.Reporter.Warn(fmt.Sprintf("An undo will not restore %s: %v", file, failure))
	}
	return nil
}

// beginExtending keeps a file's present bytes, and gives the step that follows its write.
func (s *Store) beginExtending(id, file string) (finish func() error, err error) {
	saved, err := s.load(id)
	if err != nil {
		return nil, err
	}
	store := filepath.Join(s.Dir(), id, bytesName)
	kept, err := s.Files.ReadFile(store, maxFileBytes)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(saved.Files, func(known record) bool { return known.Path == name(file) })
	out := bytes.NewBuffer(kept)
	if at < 0 {
		taking := capture{
			tree: newLayout(s.Files, string(saved.Root)), out: out, written: int64(len(kept)),
			records: map[string]record{}, old: map[string]folder{},
		}
		if err := taking.source(Change{Path: file}); err != nil {
			return nil, err
		}
		at, saved.Files = len(saved.Files), append(saved.Files, taking.records[file])
	}
	return func() error {
		content, err := s.Files.ReadFile(saved.at(name(file)), maxFileBytes)
		if err != nil {
			return err
		}
		if err := s.Files.WriteFile(store, out.Bytes(), privateMode); err != nil {
			return err
		}
		saved.Files[at].After = digest(content)
		return s.saveManifest(id, saved)
	}, nil
}
