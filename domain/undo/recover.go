package undo

import (
	"context"
	"fmt"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/fspath"
)

// Prepare comes before planning changes to root. If a killed run left that tree
// half written, it restores the tree ahead of a write, and warns ahead of a preview.
func (s *Store) Prepare(ctx context.Context, root string, write bool) error {
	root, err := s.realRoot(root)
	if err != nil {
		return err
	}
	if !write {
		for _, saved := range s.unfinished(root) {
			s.Reporter.Warn(fmt.Sprintf("A %s in %s has not finished. If it was stopped, run: homeboy undo --id %s", saved.Label, saved.Root, saved.id))
		}
		return nil
	}
	unlock, err := s.lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	_, err = s.recoverRoot(root)
	return err
}

// recoverRoot needs the lock: only then is an unfinished snapshot's writer known to be dead.
func (s *Store) recoverRoot(root string) (recovered bool, err error) {
	for _, saved := range s.unfinished(root) {
		if problems := s.restore(saved, false).Errors; len(problems) > 0 {
			return false, fault.New(fault.IOError, "An earlier %s was stopped part of the way, and cannot be undone: %s", saved.Label, strings.Join(problems, "; ")).
				Hint("To restore its files all the same: homeboy undo --id %s --force", saved.id).
				Hint("To keep the tree as it is: homeboy undo delete %s", saved.id)
		}
		s.Reporter.Warn(fmt.Sprintf("An earlier %s in %s was stopped part of the way, and is now undone.", saved.Label, saved.Root))
		recovered = true
	}
	return recovered, nil
}

// unfinished finds the snapshots of root, or of a tree above or below it. If they
// cannot be listed, a write finds that out when it saves its own.
func (s *Store) unfinished(root string) []*manifest {
	ids, _ := s.ids()
	var found []*manifest
	for _, id := range ids {
		saved, err := s.load(id)
		if err == nil && saved.Unfinished && (fspath.Holds(root, string(saved.Root)) || fspath.Holds(string(saved.Root), root)) {
			found = append(found, saved)
		}
	}
	return found
}
