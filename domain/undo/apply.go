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

	"homeboy/domain/fault"
)

// Change edits, creates or moves one file. Paths are relative to the root, with slashes.
type Change struct {
	Path string
	// MoveTo, if set, is the file's new path.
	MoveTo string
	// Content is the new bytes. A move with nil keeps the file's own.
	Content []byte
	// Before, unless nil, is what the change was made from. The write is refused
	// if the file holds something else by then.
	Before []byte
}

func (c Change) moves() bool    { return c.MoveTo != "" && c.MoveTo != c.Path }
func (c Change) writes() bool   { return c.Content != nil || c.MoveTo == "" }
func (c Change) target() string { return cmp.Or(c.MoveTo, c.Path) }

// Apply makes all the changes under root or none, and returns the id of their
// snapshot. With no changes it saves none. Modes are kept, emptied folders are
// removed, and a path that leaves the root or passes through a link is refused.
func (s *Store) Apply(ctx context.Context, label, root string, changes []Change) (id string, err error) {
	if len(changes) == 0 {
		return "", nil
	}
	for _, change := range changes {
		for _, file := range []string{change.Path, change.target()} {
			if !isLocal(file) {
				return "", refuse(file, "it is not a plain path inside "+root)
			}
		}
	}
	if root, err = s.realRoot(root); err != nil {
		return "", err
	}
	unlock, err := s.lock(ctx)
	if err != nil {
		return "", err
	}
	defer unlock()
	if recovered, err := s.recoverRoot(root); err != nil || recovered {
		return "", cmp.Or[error](err, fault.New(fault.Interrupted, "These changes were planned on a half-written tree, which is now restored").Hint("Run the command again."))
	}
	saved, err := s.snapshot(ctx, label, root, changes)
	if err != nil {
		return "", err
	}
	if err := s.write(ctx, saved, changes); err != nil {
		return "", s.abandon(saved, err)
	}
	s.prune()
	return saved.id, nil
}

func (s *Store) realRoot(root string) (string, error) {
	resolved, err := s.Files.RealPath(root)
	if err != nil {
		return "", fault.IO("open "+root, err)
	}
	return resolved, nil
}

func (s *Store) write(ctx context.Context, saved *manifest, changes []Change) error {
	needed := map[name]bool{}
	for _, change := range changes {
		for _, dir := range parents(change.target()) {
			needed[name(dir)] = true
		}
	}
	left := slices.DeleteFunc(slices.Clone(saved.OldFolders), func(dir folder) bool { return needed[dir.Path] })
	if err := s.relocate(ctx, saved, saved.Moves, left, saved.NewFolders); err != nil {
		return err
	}
	for _, change := range changes {
		if err := ctx.Err(); err != nil {
			return err
		}
		if change.writes() {
			if err := s.Files.WriteFile(saved.at(name(change.target())), change.Content, newFileMode); err != nil {
				return err
			}
		}
	}
	return s.markUnfinished(saved, false)
}

// relocate moves files by way of temporary names, so that swaps, chains and
// changes of case alone all work. In between, it replaces the folders.
func (s *Store) relocate(ctx context.Context, saved *manifest, moves []move, left, entered []folder) error {
	parked := func(index int) string { return filepath.Join(saved.parking(), strconv.Itoa(index)) }
	for index, moved := range moves {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := s.Files.Rename(saved.at(moved.From), parked(index)); err != nil {
			return err
		}
	}
	if err := s.removeEmpty(saved, left); err != nil {
		return err
	}
	if err := s.makeFolders(saved, entered); err != nil {
		return err
	}
	for index, moved := range moves {
		// Where case is ignored, a free name may still belong to another file.
		if _, err := s.Files.Lstat(saved.at(moved.To)); err == nil {
			return fmt.Errorf("%s: %w", moved.To, fs.ErrExist)
		}
		if err := s.Files.Rename(parked(index), saved.at(moved.To)); err != nil {
			return err
		}
	}
	return s.Files.RemoveAll(saved.parking())
}

// parking is inside the root, since a rename cannot cross filesystems.
func (m *manifest) parking() string { return m.at(name(".homeboy-moving-" + m.id)) }

func (s *Store) removeEmpty(saved *manifest, folders []folder) error {
	tree := newLayout(s.Files, string(saved.Root))
	for _, dir := range slices.Backward(folders) {
		entry, err := tree.entry(string(dir.Path))
		if err == nil && entry != nil && entry.IsDir() {
			var inside []fs.DirEntry
			if inside, err = s.Files.ReadDir(saved.at(dir.Path)); err == nil && len(inside) == 0 {
				err = s.Files.Remove(saved.at(dir.Path))
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// makeFolders makes those that are missing.
func (s *Store) makeFolders(saved *manifest, folders []folder) error {
	for _, dir := range folders {
		path := saved.at(dir.Path)
		if _, err := s.Files.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			continue
		}
		err := s.Files.MakeDir(path)
		if err == nil && dir.Mode != 0 {
			err = s.Files.Chmod(path, dir.Mode)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// abandon takes back a write that failed, and explains both.
func (s *Store) abandon(saved *manifest, cause error) error {
	failure := fault.IO("write the changes", cause)
	if errors.Is(cause, context.Canceled) {
		failure = fault.From(cause)
	}
	saved.Unfinished = true
	if problems := s.restore(saved, true).Errors; len(problems) > 0 {
		return failure.Hint("Some files could not be put back: %s", strings.Join(problems, "; ")).
			Hint("Mend the cause, then run: homeboy undo --id %s", saved.id)
	}
	return failure.Hint("Every file is back as it was.")
}
