package audit

import (
	"context"
	"errors"
	"path"
	"slices"

	"homeboy/domain/auditbaseline"
	"homeboy/domain/convention"
	"homeboy/domain/finding"
)

// Saved is the outcome of --baseline.
type Saved struct {
	Command        string   `json:"command"`
	ComponentID    string   `json:"component_id"`
	Path           string   `json:"path"`
	FindingsCount  int      `json:"findings_count"`
	OutliersCount  int      `json:"outliers_count"`
	AlignmentScore *float64 `json:"alignment_score,omitempty"`
}

// ExitStatus is always 0.
func (Saved) ExitStatus() int { return 0 }

// Ratchet says how a baseline shrank.
type Ratchet struct {
	ResolvedCount   int  `json:"resolved_count"`
	PreviousCount   int  `json:"previous_count"`
	CurrentCount    int  `json:"current_count"`
	BaselineUpdated bool `json:"baseline_updated"`
}

func (r *run) saveBaseline(ctx context.Context, now *analysis) (Outcome, error) {
	covered := func(found finding.Finding) bool { return r.change.covers(found.File) }
	outside, err := r.entriesOutsideChange(ctx, now)
	if err != nil {
		return nil, err
	}
	snapshot := auditbaseline.Snapshot{
		ComponentID: r.subject.ID, Entries: append(auditbaseline.EntriesOf(keep(now.findings, covered)), outside...),
		Outliers: now.outliers(func(finding.Finding) bool { return true }), Alignment: convention.Alignment(now.conventions),
	}
	file, err := r.Baselines.Save(ctx, r.subject.root, snapshot)
	return Saved{"audit.baseline", r.subject.ID, file, len(snapshot.Entries), len(snapshot.Outliers), snapshot.Alignment}, err
}

// entriesOutsideChange gives what a save of changed files alone has to keep.
func (r *run) entriesOutsideChange(ctx context.Context, now *analysis) ([]string, error) {
	if r.change == nil {
		return nil, nil
	}
	stored, err := r.Baselines.Load(r.subject.root)
	if stored == nil {
		return nil, err
	}
	entries := stored.Entries
	if !stored.Counted {
		// From here on counts matter, so each finding that was accepted needs an entry.
		accepted, fresh, unmatched := stored.Match(now.findings)
		excused, _, err := r.excuse(ctx, stored, "HEAD", fresh)
		if err != nil {
			return nil, err
		}
		entries = append(auditbaseline.EntriesOf(append(accepted, excused...)), unmatched...)
	}
	return keep(entries, func(entry string) bool { return !r.change.covers(auditbaseline.KeyOf(entry).File) }), nil
}

// compare adds the comparison to a result, if a baseline applies.
func (r *run) compare(ctx context.Context, now *analysis, result *Result) error {
	if r.IgnoreBaseline {
		return nil
	}
	stored, revision, err := r.findBaseline(ctx)
	if stored == nil {
		return err
	}
	fresh, unmatched, err := r.match(ctx, now, stored, result.Findings)
	if err != nil {
		return err
	}
	if _, fresh, err = r.excuse(ctx, stored, revision, fresh); err != nil {
		return err
	}
	result.Command = "audit.compared"
	result.Comparison = auditbaseline.Compared(fresh, r.resolved(now, unmatched), len(result.Findings)-stored.Count)
	return nil
}

// findBaseline also gives the revision in whose history the baseline lies.
func (r *run) findBaseline(ctx context.Context) (stored *auditbaseline.Baseline, revision string, err error) {
	if stored, err = r.Baselines.Load(r.subject.root); stored != nil || err != nil || r.change == nil {
		return stored, "HEAD", err
	}
	if stored, err = r.Baselines.LoadAt(ctx, r.subject.root, r.ChangedSince); stored != nil || err != nil {
		return stored, r.ChangedSince, err
	}
	before, err := r.subject.analyse(r.change.before)
	if err != nil {
		return nil, "", err
	}
	return auditbaseline.Of(keep(before.findings, r.wanted)), "", nil
}

// excuse accepts the findings that an old baseline lacks only because the
// release that wrote it saw less: those in files that have not changed since.
func (r *run) excuse(ctx context.Context, stored *auditbaseline.Baseline, revision string, unmatched []finding.Finding) (excused, fresh []finding.Finding, err error) {
	if stored.Counted || len(unmatched) == 0 {
		return nil, unmatched, nil
	}
	files, known, err := r.Baselines.ChangedSince(ctx, r.subject.root, revision, stored)
	if errors.Is(err, auditbaseline.ErrNoHistory) {
		r.Reporter.Warn(err.Error() + ", so every finding that it lacks is new; fetch the history, or save the baseline again")
		return nil, unmatched, nil
	}
	if !known {
		return nil, unmatched, err
	}
	changed := withFolders(files)
	isNew := func(found finding.Finding) bool { return changed[found.File] }
	return slices.DeleteFunc(slices.Clone(unmatched), isNew), keep(unmatched, isNew), nil
}

// resolved keeps the unmatched entries that this run looked for.
func (r *run) resolved(now *analysis, unmatched []string) []string {
	unread := map[string]bool{}
	for _, left := range now.skipped {
		unread[left.File] = left.Failed
	}
	for _, file := range now.code.Files {
		unread[file.Path] = len(file.SyntaxErrors) > 0
	}
	needExtension := []string{finding.MissingTestFile.Title(), finding.MissingTestMethod.Title(), finding.OrphanedTest.Title()}
	return keep(unmatched, func(entry string) bool {
		key := auditbaseline.KeyOf(entry)
		for at := key.File; at != path.Dir(at); at = path.Dir(at) {
			if unread[at] {
				return false
			}
		}
		unchecked := len(r.subject.unloaded) > 0 && slices.Contains(needExtension, key.Kind)
		return r.filter.keepsTitle(key.Kind) && r.change.covers(key.File) && !unchecked
	})
}

// ratchet drops the resolved entries of the working tree's baseline, or only counts them.
// The write joins the snapshot of any fixes, since undoing those brings the findings back.
func (r *run) ratchet(ctx context.Context, now *analysis, write bool, snapshotID string) (*Ratchet, error) {
	stored, err := r.Baselines.Load(r.subject.root)
	if stored == nil {
		if err == nil {
			r.Reporter.Warn("there is no baseline to ratchet; save one with --baseline")
		}
		return nil, err
	}
	_, _, unmatched := stored.Match(now.findings)
	resolved := r.resolved(now, unmatched)
	done := &Ratchet{len(resolved), len(stored.Entries), len(stored.Entries) - len(resolved), write && len(resolved) > 0}
	if !done.BaselineUpdated {
		return done, nil
	}
	drop := func() error { return r.Baselines.Drop(ctx, r.subject.root, stored, resolved) }
	if snapshotID == "" {
		return done, drop()
	}
	return done, r.Fixer.Snapshots.Extend(ctx, snapshotID, stored.File(), drop)
}
