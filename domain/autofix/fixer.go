// Package autofix turns an audit's findings into edits, and writes those that
// leave the code no worse.
package autofix

import (
	"context"

	"homeboy/domain/checks"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/finding"
	"homeboy/domain/refactorscript"
	"homeboy/domain/sourceedit"
	"homeboy/domain/sourcetree"
	"homeboy/domain/undo"
)

// Fixer plans and writes fixes.
type Fixer struct {
	Sources   *sourceedit.Reader
	Walker    *sourcetree.Walker
	Scripts   *refactorscript.Finder
	Snapshots *undo.Store
	Checks    *checks.Service
}

// Options steer a write.
type Options struct {
	Write, NoLint, NoTest bool
	// Rounds go on, up to MaxIterations, while the weighted sum of findings falls.
	MaxIterations, WarningWeight, InfoWeight int
}

// DefaultOptions are those of a preview with no flags.
func DefaultOptions() Options { return Options{MaxIterations: 3, WarningWeight: 3, InfoWeight: 1} }

// Request is a run of audit --fix.
type Request struct {
	Options

	Component component.Component
	Root      string
	// Audit audits the tree as it stands on disk, with no filter.
	Audit func(context.Context) (Audited, error)
	// Wanted chooses the findings to fix. Nil chooses all.
	Wanted func(finding.Finding) bool
}

// Run proposes fixes, and applies them if asked. All rounds share one snapshot.
func (f *Fixer) Run(ctx context.Context, request Request) (Report, error) {
	if err := request.check(); err != nil {
		return Report{}, err
	}
	if err := f.Snapshots.Prepare(ctx, request.Root, request.Write); err != nil {
		return Report{}, err
	}
	audited, err := request.Audit(ctx)
	if err != nil {
		return Report{}, err
	}
	planned, err := f.plan(ctx, request, audited)
	if err != nil {
		return Report{}, err
	}
	if !request.Write {
		return planned.report(), nil
	}
	return (&session{Fixer: f, request: request, audited: audited}).run(ctx, planned)
}

// FromAudit proposes the fixes of a saved audit, and applies them in one go if asked.
func (f *Fixer) FromAudit(ctx context.Context, root string, audited Audited, write bool) (Report, error) {
	if info, err := f.Sources.Files.Stat(root); err != nil || !info.IsDir() {
		return Report{}, fault.Invalid("from-audit", "the audited folder is not on this machine: %s", root).Hint("Say where it is now, with --path DIR.")
	}
	if err := f.Snapshots.Prepare(ctx, root, write); err != nil {
		return Report{}, err
	}
	planned, err := f.plan(ctx, Request{Root: root}, audited)
	if err != nil {
		return Report{}, err
	}
	return f.finish(ctx, root, planned, write)
}

// finish ends a run of refactor add, which has no rounds.
func (f *Fixer) finish(ctx context.Context, root string, planned *plan, write bool) (Report, error) {
	if !write {
		return planned.report(), nil
	}
	var changes []undo.Change
	for _, ready := range planned.writable() {
		ready.Applied = true
		changes = append(changes, ready.file.Change())
	}
	id, err := f.Snapshots.Apply(ctx, "refactor add", root, changes)
	report := planned.report()
	report.Written, report.SnapshotID = true, id
	return report, err
}

func (o Options) check() error {
	switch {
	case o.MaxIterations < 1:
		return fault.Invalid("max-iterations", "--max-iterations must be 1 or more, not %d", o.MaxIterations)
	case o.WarningWeight < 0:
		return fault.Invalid("warning-weight", "--warning-weight must be 0 or more, not %d", o.WarningWeight)
	case o.InfoWeight < 0:
		return fault.Invalid("info-weight", "--info-weight must be 0 or more, not %d", o.InfoWeight)
	}
	return nil
}

func (o Options) score(audited Audited) int {
	warnings, infos := finding.Count(audited.Findings)
	return warnings*o.WarningWeight + infos*o.InfoWeight
}
