// Package undo is the one way to change files in a source tree: every write
// follows a snapshot, and ends whole or undone.
package undo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/ports"
)

const keptSnapshots = 20

// Store keeps snapshots, and makes the writes that they protect.
type Store struct {
	Files       ports.TreeFiles
	Workstation ports.Workstation
	Clock       ports.Clock
	Reporter    ports.Reporter
}

// Snapshot describes what one write replaced.
type Snapshot struct {
	ID        string `json:"id"`
	Label     string `json:"label"`
	Root      string `json:"root"`
	FileCount int    `json:"file_count"`
	CreatedAt int64  `json:"created_at"`
	Age       string `json:"age"`
	// Unfinished marks a write or an undo that was stopped part of the way.
	Unfinished bool `json:"unfinished,omitempty"`
}

// Dir is the folder that holds the snapshots.
func (s *Store) Dir() string {
	if dir := s.Workstation.Getenv("HOMEBOY_SNAPSHOTS_DIR"); dir != "" {
		return s.Workstation.Abs(dir)
	}
	return filepath.Join(s.Workstation.Home, ".cache", "homeboy", "snapshots")
}

// List gives the snapshots, newest first, and warns of any that it cannot read.
func (s *Store) List() ([]Snapshot, error) {
	ids, err := s.ids()
	snapshots := []Snapshot{}
	for _, id := range ids {
		saved, err := s.load(id)
		if err != nil {
			s.Reporter.Warn(err.Error())
			continue
		}
		snapshots = append(snapshots, Snapshot{
			ID: id, Label: saved.Label, Root: string(saved.Root), FileCount: len(saved.Files), CreatedAt: saved.CreatedAt,
			Age: age(s.Clock().Sub(time.Unix(saved.CreatedAt, 0))), Unfinished: saved.Unfinished,
		})
	}
	return snapshots, err
}

// Delete discards a snapshot without restoring it.
func (s *Store) Delete(ctx context.Context, id string) error {
	unlock, err := s.lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	if id == "" {
		return fault.Missing("id")
	}
	if _, err := s.find(id); err != nil {
		return err
	}
	return s.discard(id)
}

func (s *Store) lock(ctx context.Context) (func(), error) {
	unlock, err := s.Files.Lock(ctx, s.Dir())
	if err != nil {
		return nil, fault.IO("lock the snapshots", err)
	}
	return unlock, nil
}

// ids gives the newest first.
func (s *Store) ids() ([]string, error) {
	entries, err := s.Files.ReadDir(s.Dir())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fault.IO("read the snapshots in "+s.Dir(), err).Hint("HOMEBOY_SNAPSHOTS_DIR chooses another folder.")
	}
	var ids []string
	for _, entry := range entries {
		if entry.IsDir() && millis(entry.Name()) > 0 {
			ids = append(ids, entry.Name())
		}
	}
	slices.SortFunc(ids, func(a, b string) int { return cmp.Compare(millis(b), millis(a)) })
	return ids, nil
}

func millis(id string) int64 {
	number, err := strconv.ParseInt(id, 10, 64)
	if err != nil {
		return 0
	}
	return number
}

// find checks an id, or gives the newest for an empty one.
func (s *Store) find(id string) (string, error) {
	ids, err := s.ids()
	switch {
	case err != nil:
		return "", err
	case id == "" && len(ids) == 0:
		return "", fault.New(fault.ConfigNotFound, "There is no snapshot to undo").
			Hint("A snapshot is made by each refactor --write and audit --fix --write.")
	case id == "":
		return ids[0], nil
	case !slices.Contains(ids, id):
		return "", fault.New(fault.ConfigNotFound, "There is no snapshot %q", id).
			With(fault.Details{"id": id}).Hint("See them all: homeboy undo list")
	}
	return id, nil
}

// discard renames first, so that a kill never leaves part of a snapshot on the list.
func (s *Store) discard(id string) error {
	draft := filepath.Join(s.Dir(), draftPrefix+id)
	err := s.Files.Rename(filepath.Join(s.Dir(), id), draft)
	if err == nil {
		err = s.Files.RemoveAll(draft)
	}
	if err != nil {
		return fault.IO("delete snapshot "+id, err)
	}
	return nil
}

// prune spares unfinished snapshots, which may hold the only copy of a file, and
// those that it cannot read. What it fails to delete, the next write tries again.
func (s *Store) prune() {
	ids, _ := s.ids()
	for _, id := range ids[min(keptSnapshots, len(ids)):] {
		if saved, err := s.load(id); err == nil && !saved.Unfinished {
			_ = s.discard(id)
		}
	}
	entries, _ := s.Files.ReadDir(s.Dir())
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), draftPrefix) {
			_ = s.Files.RemoveAll(filepath.Join(s.Dir(), entry.Name()))
		}
	}
}

func age(since time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case since < time.Minute:
		return fmt.Sprintf("%ds ago", max(0, since/time.Second))
	case since < time.Hour:
		return fmt.Sprintf("%dm ago", since/time.Minute)
	case since < day:
		return fmt.Sprintf("%dh ago", since/time.Hour)
	}
	return fmt.Sprintf("%dd ago", since/day)
}
