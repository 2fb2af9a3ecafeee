// Package changedfiles tells which of a component's files have changed. When
// git cannot tell, the answer is an error and never an empty list.
package changedfiles

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// Finder finds changes under a folder, which may lie anywhere in a repository.
// Paths are sorted, use slashes, and are relative to that folder.
type Finder struct {
	Git   ports.GitChanges
	Files ports.FileReader
}

// Uncommitted lists the staged, unstaged and untracked paths, deleted ones included.
func (f *Finder) Uncommitted(ctx context.Context, dir string) ([]string, error) {
	paths, err := f.Git.Uncommitted(ctx, dir)
	return f.answer(ctx, dir, paths, err)
}

// Since lists the paths of ref...HEAD, deleted ones included. Without a common
// ancestor, its error matches ports.ErrNoMergeBase.
func (f *Finder) Since(ctx context.Context, dir, ref string) ([]string, error) {
	base, err := f.Git.MergeBase(ctx, dir, ref)
	if errors.Is(err, ports.ErrUnknownRevision) || errors.Is(err, ports.ErrNoMergeBase) {
		return nil, f.unusableRef(ctx, dir, ref, err)
	}
	var paths []string
	if err == nil {
		paths, err = f.Git.Committed(ctx, dir, base)
	}
	return f.answer(ctx, dir, paths, err)
}

// Existing keeps the paths that are files now. One that cannot be examined
// stays, so that whatever reads it reports the cause.
func (f *Finder) Existing(dir string, paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !f.isFile(dir, path) })
}

func (f *Finder) isFile(dir, path string) bool {
	info, err := f.Files.Stat(filepath.Join(dir, path))
	return errors.Is(err, fs.ErrPermission) || err == nil && info.Mode().IsRegular()
}

var errIgnored = errors.New("git ignores that folder")

func (f *Finder) answer(ctx context.Context, dir string, paths []string, err error) ([]string, error) {
	if err == nil && len(paths) == 0 {
		var ignored bool
		if ignored, err = f.Git.Ignored(ctx, dir); ignored {
			err = errIgnored
		}
	}
	if err == nil {
		slices.Sort(paths)
		return slices.Compact(paths), nil
	}
	refusal := fault.New(fault.GitCommandFailed, "could not tell which files changed in %s: %w", dir, err)
	if unwatched(err) {
		refusal = refusal.Hint("Put the folder under git, or check all of its files.")
	}
	return nil, refusal
}

// unwatched reports whether an error means that git keeps no record of a folder.
func unwatched(err error) bool {
	return errors.Is(err, ports.ErrNotRepository) || errors.Is(err, errIgnored)
}

func (f *Finder) unusableRef(ctx context.Context, dir, ref string, cause error) error {
	refusal := fault.New(fault.GitCommandFailed, "could not tell which files changed since %q: %w", ref, cause).
		With(fault.Details{"ref": ref, "path": dir})
	switch shallow, err := f.Git.Shallow(ctx, dir); {
	case err == nil && shallow:
		return refusal.Hint("This clone is shallow. Get its history with `git fetch --unshallow`, or check out with fetch-depth: 0.")
	case errors.Is(cause, ports.ErrNoMergeBase):
		return refusal.Hint("Name a branch, tag or commit that shares history with HEAD.")
	}
	return refusal.Hint("Check its spelling, or get it with `git fetch`.")
}
