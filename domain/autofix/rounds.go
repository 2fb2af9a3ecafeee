package autofix

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/undo"
)

// session is one write. The tree on disk is always the original plus one
// snapshot's changes, so a single undo reverses it wherever it stops.
type session struct {
	*Fixer

	request Request
	// audited describes the tree with the kept changes.
	audited    Audited
	kept       map[string]undo.Change
	snapshotID string
	// stale says that the disk holds changes that were turned down.
	stale bool
	// fixes holds all that was applied or put back, over every round.
	fixes    map[string]Fix
	rejected map[string]bool
}

func (s *session) run(ctx context.Context, first *plan) (Report, error) {
	s.kept, s.fixes, s.rejected = map[string]undo.Change{}, map[string]Fix{}, map[string]bool{}
	report := first.report()
	if err := s.rounds(ctx, first, &report); err != nil {
		// Nothing unchecked may stay on disk, even after an interrupt.
		if failure := s.putBack(context.WithoutCancel(ctx)); failure != nil {
			return Report{}, fault.From(err).Hint("The fixes are still in place. To take them back: homeboy undo --force --id %s", s.snapshotID)
		}
		return Report{}, fault.From(err).Hint("No fix was kept.")
	}
	report.Written, report.SnapshotID, report.FilesModified = true, s.snapshotID, len(s.kept)
	report.Failed = report.Failed || len(s.rejected) > 0
	report.Fixes, report.TotalInsertions = []Fix{}, 0
	for _, path := range slices.Sorted(maps.Keys(s.fixes)) {
		report.Fixes = append(report.Fixes, s.fixes[path])
		report.TotalInsertions += len(s.fixes[path].Insertions)
	}
	return report, nil
}

func (s *session) rounds(ctx context.Context, planned *plan, report *Report) (err error) {
	for {
		before := s.request.score(s.audited)
		ready := slices.DeleteFunc(planned.writable(), func(proposed *proposal) bool { return s.rejected[proposed.File] })
		if len(ready) > 0 {
			report.Rounds++
			if err := s.round(ctx, ready); err != nil {
				return err
			}
		}
		report.Failed = report.Failed || planned.failed
		s.record(planned)
		if len(ready) == 0 || report.Rounds == s.request.MaxIterations || s.request.score(s.audited) >= before {
			return nil
		}
		if planned, err = s.plan(ctx, s.request, s.audited); err != nil {
			return err
		}
		maps.DeleteFunc(planned.proposals, func(path string, _ *proposal) bool { return s.rejected[path] })
	}
}

func (s *session) round(ctx context.Context, ready []*proposal) error {
	if err := s.try(ctx, ready, true); err != nil || !s.stale {
		return err
	}
	return s.place(ctx, nil)
}

// record adds a round's insertions, but not those that an earlier round listed.
func (s *session) record(planned *plan) {
	for _, fresh := range planned.report().Fixes {
		fix := s.fixes[fresh.File]
		earlier := fix.Insertions
		fix.File, fix.Applied = fresh.File, fix.Applied || fresh.Applied
		if fresh.Applied {
			fix.Diff += fresh.Diff
		}
		for _, added := range fresh.Insertions {
			if !slices.ContainsFunc(earlier, func(old Insertion) bool { return old.Description == added.Description }) {
				fix.Insertions = append(fix.Insertions, added)
			}
		}
		s.fixes[fresh.File] = fix
	}
}

// place puts on disk the kept changes and some more.
func (s *session) place(ctx context.Context, trial []*proposal) (err error) {
	if err := s.putBack(ctx); err != nil {
		return err
	}
	changes := slices.SortedFunc(maps.Values(s.with(trial)), func(a, b undo.Change) int { return strings.Compare(a.Path, b.Path) })
	s.snapshotID, err = s.Snapshots.Apply(ctx, "audit fix", s.request.Root, changes)
	s.stale = len(trial) > 0
	return err
}

func (s *session) with(trial []*proposal) map[string]undo.Change {
	all := maps.Clone(s.kept)
	for _, proposed := range trial {
		change := proposed.file.Change()
		if earlier, found := all[change.Path]; found {
			change.Before = earlier.Before
		}
		all[change.Path] = change
	}
	return all
}

func (s *session) putBack(ctx context.Context) error {
	if s.snapshotID == "" {
		return nil
	}
	restored, err := s.Snapshots.Restore(ctx, s.snapshotID, false)
	if err == nil && len(restored.Errors) > 0 {
		err = fault.IO("put the files back", errors.New(strings.Join(restored.Errors, "; ")))
	}
	if err == nil {
		s.snapshotID = ""
	}
	return err
}
