package auditbaseline

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"

	"homeboy/ports"
)

// ErrNoHistory means that a shallow clone hides when the baseline last changed.
var ErrNoHistory = errors.New("this clone is too shallow to tell when the baseline last changed")

// ChangedSince lists the files that have changed since the last commit, from a
// revision back, that changed a baseline. Outside git, or if no commit holds the
// baseline, known is false.
func (s *Store) ChangedSince(ctx context.Context, root, revision string, stored *Baseline) (changed []string, known bool, err error) {
	commit, err := s.lastChange(ctx, root, revision, stored.layout)
	if commit == "" || err != nil {
		if errors.Is(err, ports.ErrNotRepository) {
			err = nil
		}
		return nil, false, err
	}
	// A shallow clone's first commit seems to have written every file.
	if _, err := s.Changes.Git.MergeBase(ctx, root, commit+"^"); errors.Is(err, ports.ErrUnknownRevision) {
		if shallow, err := s.Changes.Git.Shallow(ctx, root); shallow || err != nil {
			return nil, false, errors.Join(ErrNoHistory, err)
		}
	}
	changed, err = s.changedAfter(ctx, root, commit)
	return changed, err == nil, err
}

// Origin gives the last commit that changed the working tree's baseline, or
// else the newest one, and the files that have changed since.
func (s *Store) Origin(ctx context.Context, root string, stored *Baseline) (commit string, changed []string, err error) {
	if commit, err = s.lastChange(ctx, root, "HEAD", stored.layout); err != nil {
		return "", nil, err
	}
	commit = cmp.Or(commit, "HEAD")
	changed, err = s.changedAfter(ctx, root, commit)
	return commit, changed, err
}

func (s *Store) changedAfter(ctx context.Context, root, commit string) ([]string, error) {
	committed, err := s.Changes.Git.Committed(ctx, root, commit)
	if err != nil {
		return nil, err
	}
	uncommitted, err := s.Changes.Uncommitted(ctx, root)
	return append(committed, uncommitted...), err
}

// lastChange passes over commits that changed only the rest of the file.
func (s *Store) lastChange(ctx context.Context, root, revision string, where layout) (last string, err error) {
	commits, err := s.History.FileHistory(ctx, root, revision, where.file)
	if err != nil {
		return "", err
	}
	var newest *Baseline
	for _, commit := range commits {
		content, err := s.Git.FileAt(ctx, root, commit, where.file)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
		// A version that is absent or unreadable is another baseline.
		then, _ := where.parse(where.file, content)
		if then == nil || newest != nil && (!slices.Equal(then.Entries, newest.Entries) || then.createdAt != newest.createdAt) {
			break
		}
		last, newest = commit, then
	}
	return last, nil
}
