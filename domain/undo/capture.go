package undo

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"homeboy/domain/fault"
)

// capture checks changes against the tree, and records what they would replace.
type capture struct {
	tree       *layout
	out        io.Writer
	written    int64
	records    map[string]record
	old, fresh map[string]folder
}

// snapshot saves an unfinished snapshot, which appears whole or not at all.
func (s *Store) snapshot(ctx context.Context, label, root string, changes []Change) (*manifest, error) {
	ids, err := s.ids()
	if err != nil {
		return nil, err
	}
	now := s.Clock()
	number := now.UnixMilli()
	if len(ids) > 0 {
		number = max(number, millis(ids[0])+1)
	}
	saved := &manifest{
		Version: formatVersion, Label: label, Root: name(root), CreatedAt: now.Unix(), Unfinished: true,
		id: strconv.FormatInt(number, 10),
	}
	if err = s.saveDraft(ctx, saved, changes); err == nil {
		return saved, nil
	}
	_ = s.Files.RemoveAll(filepath.Join(s.Dir(), draftPrefix+saved.id))
	if _, explained := errors.AsType[*fault.Error](err); explained || ctx.Err() != nil {
		return nil, err
	}
	return nil, fault.IO("save the undo snapshot", err).Hint("No file was changed. HOMEBOY_SNAPSHOTS_DIR chooses another folder for snapshots.")
}

func (s *Store) saveDraft(ctx context.Context, saved *manifest, changes []Change) error {
	draft := filepath.Join(s.Dir(), draftPrefix+saved.id)
	if err := s.Files.RemoveAll(draft); err != nil {
		return err
	}
	out, err := s.Files.Create(filepath.Join(draft, bytesName))
	if err != nil {
		return err
	}
	taking := capture{
		tree: newLayout(s.Files, string(saved.Root)), out: out, records: map[string]record{},
		old: map[string]folder{}, fresh: map[string]folder{},
	}
	err = taking.describe(ctx, saved, changes)
	if durable, ok := out.(interface{ Sync() error }); ok && err == nil {
		err = durable.Sync()
	}
	if err := cmp.Or(err, out.Close()); err != nil {
		return err
	}
	if err := s.saveManifest(draftPrefix+saved.id, saved); err != nil {
		return err
	}
	return s.Files.Rename(draft, filepath.Join(s.Dir(), saved.id))
}

func (c *capture) describe(ctx context.Context, saved *manifest, changes []Change) error {
	collisions, err := c.tree.collisions(changes)
	if err != nil {
		return err
	}
	if len(collisions) > 0 {
		return refuse(collisions[0].Target, collisions[0].Reason)
	}
	for _, change := range changes {
		if err := cmp.Or(ctx.Err(), c.source(change)); err != nil {
			return err
		}
		if change.moves() {
			saved.Moves = append(saved.Moves, move{From: name(change.Path), To: name(change.MoveTo)})
		}
	}
	for _, change := range changes {
		if err := c.target(change); err != nil {
			return err
		}
	}
	saved.Files, saved.OldFolders, saved.NewFolders = byPath(c.records), byPath(c.old), byPath(c.fresh)
	return nil
}

func (c *capture) source(change Change) error {
	if _, twice := c.records[change.Path]; twice {
		return refuse(change.Path, "it is changed twice in one write")
	}
	entry, err := c.tree.entry(change.Path)
	switch {
	case err != nil:
		return fault.IO("read "+change.Path, err)
	case entry == nil && (change.moves() || len(change.Before) > 0):
		return refuse(change.Path, "it is gone, or lies behind a link")
	case entry == nil:
		c.records[change.Path] = record{Path: name(change.Path)}
		return nil
	case !entry.Type().IsRegular():
		return refuse(change.Path, "it is a link or a folder")
	}
	content, readErr := c.tree.files.ReadFile(c.tree.at(change.Path), maxFileBytes)
	mode, err := modeOf(entry)
	if err := cmp.Or(readErr, err, c.keepFolders(change.Path)); err != nil {
		return fault.IO("read "+change.Path+" for the undo snapshot", err).Hint("No file was changed. Each file must be readable, and at most 1 GiB.")
	}
	if change.Before != nil && !bytes.Equal(content, change.Before) {
		return refuse(change.Path, "it changed while Homeboy was working")
	}
	size := int64(len(content))
	c.records[change.Path] = record{Path: name(change.Path), Before: digest(content), Mode: mode, Offset: c.written, Size: size}
	c.written += size
	_, err = c.out.Write(content)
	return err
}

func (c *capture) keepFolders(file string) error {
	for _, dir := range parents(file) {
		if _, known := c.old[dir]; known {
			continue
		}
		entry, err := c.tree.entry(dir)
		if err != nil {
			return err
		}
		mode, err := modeOf(entry)
		if err != nil {
			return err
		}
		c.old[dir] = folder{Path: name(dir), Mode: mode}
	}
	return nil
}

func (c *capture) target(change Change) error {
	target := change.target()
	file := c.records[target]
	file.Path, file.After = name(target), c.records[change.Path].Before
	if change.writes() {
		file.After = digest(change.Content)
	}
	c.records[target] = file
	return c.planFolders(change)
}

// planFolders gives a renamed folder the mode of the one that it replaces.
func (c *capture) planFolders(change Change) error {
	from, to := parents(change.Path), parents(change.target())
	for depth, dir := range to {
		entry, err := c.tree.entry(dir)
		if err != nil {
			return err
		}
		if entry != nil && entry.IsDir() {
			continue
		}
		made := folder{Path: name(dir)}
		if len(from) == len(to) {
			made.Mode = c.old[from[depth]].Mode
		}
		c.fresh[dir] = made
	}
	return nil
}

func byPath[Item any](items map[string]Item) []Item {
	sorted := make([]Item, 0, len(items))
	for _, path := range slices.Sorted(maps.Keys(items)) {
		sorted = append(sorted, items[path])
	}
	return sorted
}

func refuse(file, reason string) error {
	return fault.Invalid("path", "Cannot write %s: %s", file, reason).Hint("No file was changed.")
}
