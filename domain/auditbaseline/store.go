package auditbaseline

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"time"

	"homeboy/domain/baseline"
	"homeboy/domain/changedfiles"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

const fileMode = 0o644

// Store reads and writes the baseline of the code base in a folder.
type Store struct {
	Files   ports.Files
	Clock   ports.Clock
	Git     ports.GitFiles
	History ports.GitHistory
	Changes *changedfiles.Finder
}

// Load returns the working tree's baseline, or nil. An unreadable one is an error.
func (s *Store) Load(root string) (*Baseline, error) {
	found, _, err := first(root, func(where layout) ([]byte, error) { return s.Files.ReadFile(where.path(root), jsondoc.MaxBytes) })
	return found, err
}

// LoadAt returns the baseline of a revision, or nil.
func (s *Store) LoadAt(ctx context.Context, root, revision string) (*Baseline, error) {
	found, _, err := first(root, func(where layout) ([]byte, error) { return s.Git.FileAt(ctx, root, revision, where.file) })
	return found, err
}

// first also gives the store in use, or else the one for a first baseline.
func first(root string, read func(layout) ([]byte, error)) (*Baseline, layout, error) {
	fallback := inOwnFile()
	for _, where := range []layout{inRepositoryFile(), inOwnFile()} {
		content, err := read(where)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, where, fault.IO("read "+where.path(root), err)
		}
		if found, err := where.parse(where.path(root), content); found != nil || err != nil {
			return found, where, err
		}
		fallback = where
	}
	return nil, fallback, nil
}

// Snapshot is what a baseline records of an audit.
type Snapshot struct {
	ComponentID string
	Entries     []string
	Outliers    []string
	Alignment   *float64
}

// Save records an audit and returns the file's path. If the entries are already
// those, it writes nothing. It replaces a damaged baseline, but not a later format.
func (s *Store) Save(ctx context.Context, root string, audit Snapshot) (string, error) {
	stored, where, err := first(root, func(where layout) ([]byte, error) { return s.Files.ReadFile(where.path(root), jsondoc.MaxBytes) })
	if err != nil && !errors.Is(err, errDamaged) {
		return "", err
	}
	entries := slices.Sorted(slices.Values(audit.Entries))
	if stored != nil && slices.Equal(slices.Sorted(slices.Values(stored.Entries)), entries) {
		return where.path(root), nil
	}
	score, err := jsondoc.From(audit.Alignment)
	if err != nil {
		return "", err
	}
	withFigures := func(holder jsondoc.Value) jsondoc.Value {
		return holder.With("outliers_count", jsondoc.NewInt(len(audit.Outliers))).With("alignment_score", score).
			With("known_outliers", jsondoc.NewStrings(audit.Outliers))
	}
	return where.path(root), s.edit(ctx, root, where, func(record jsondoc.Value) jsondoc.Value {
		record = where.withEntries(record.With("format", jsondoc.NewInt(baseline.Format)).
			With("created_at", jsondoc.NewString(s.Clock().UTC().Format(time.RFC3339))).
			With(where.id, jsondoc.NewString(audit.ComponentID)), entries)
		if where.shared {
			return record.With("metadata", withFigures(record.Get("metadata")))
		}
		return withFigures(record)
	})
}

// File is where a stored baseline lies, relative to the root.
func (b *Baseline) File() string { return b.layout.file }

// Drop takes entries out of a stored baseline, once each, and keeps its format.
func (s *Store) Drop(ctx context.Context, root string, stored *Baseline, resolved []string) error {
	return s.edit(ctx, root, stored.layout, func(record jsondoc.Value) jsondoc.Value {
		gone := map[string]int{}
		for _, entry := range resolved {
			gone[entry]++
		}
		var kept []string
		for _, item := range record.Get(stored.layout.entries).Items() {
			if gone[item.Text()]--; gone[item.Text()] < 0 {
				kept = append(kept, item.Text())
			}
		}
		return stored.layout.withEntries(record, kept)
	})
}

func (l layout) withEntries(record jsondoc.Value, entries []string) jsondoc.Value {
	return record.With(l.count, jsondoc.NewInt(len(entries))).With(l.entries, jsondoc.NewStrings(entries))
}

func (s *Store) edit(ctx context.Context, root string, where layout, change func(record jsondoc.Value) jsondoc.Value) error {
	path := where.path(root)
	unlock, err := s.Files.Lock(ctx, path)
	if err != nil {
		return fault.IO("lock "+path, err)
	}
	defer unlock()
	content, err := s.Files.ReadFile(path, jsondoc.MaxBytes)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fault.IO("read "+path, err)
	}
	document, err := jsondoc.Parse(content)
	updated := where.withRecord(document, change(where.record(document)))
	switch {
	case err == nil:
		content, err = jsondoc.Rewrite(content, updated)
	case !where.shared:
		content, err = updated.Pretty(), nil
	}
	if err == nil {
		err = s.Files.WriteFile(path, content, fileMode)
	}
	if err != nil {
		return fault.IO("write "+path, err)
	}
	return nil
}
