package ports

import (
	"context"
	"errors"
)

// GitChanges tells which files differ. Each method takes a folder inside a
// working tree, as those of Git do. Paths lie under that folder and are
// relative to it; a renamed file is listed under both of its names.
type GitChanges interface {
	// MergeBase returns the commit at which HEAD parted from ref. It fails with
	// ErrUnknownRevision or ErrNoMergeBase.
	MergeBase(ctx context.Context, dir, ref string) (string, error)
	// Committed lists the paths that differ between a commit and HEAD.
	Committed(ctx context.Context, dir, commit string) ([]string, error)
	// Uncommitted lists the staged, unstaged and untracked paths.
	Uncommitted(ctx context.Context, dir string) ([]string, error)
	// Shallow reports whether the clone lacks part of its history.
	Shallow(ctx context.Context, dir string) (bool, error)
	// Ignored reports whether git ignores dir whole, and so sees no change in it.
	Ignored(ctx context.Context, dir string) (bool, error)
}

var (
	// ErrUnknownRevision means that a name leads to no commit.
	ErrUnknownRevision = errors.New("no such commit")
	// ErrNoMergeBase means that two commits have no known ancestor in common.
	ErrNoMergeBase = errors.New("no common ancestor")
)
