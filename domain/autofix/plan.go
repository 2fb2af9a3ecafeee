package autofix

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"homeboy/domain/finding"
	"homeboy/domain/lineedit"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

// plan is the fixes of one round.
type plan struct {
	proposals map[string]*proposal
	newFiles  []NewFile
	skipped   []Skipped
	warnings  []string
	failed    bool
}

// proposal is a Fix, and its file as a write would leave it.
type proposal struct {
	Fix

	file sourceedit.File
}

// step is an insertion and the edit that makes it. The zero value is nothing to do.
type step struct {
	Insertion

	edit lineedit.Edit
	// imports are the statements that the new code needs.
	imports []string
}

// noFixError is the reason why a finding is left to the user.
type noFixError string

func (n noFixError) Error() string { return string(n) }

type planner struct {
	*Fixer
	*plan

	root    string
	audited Audited
	// onDisk holds files as the audit saw them.
	onDisk map[string]sourceedit.File
	// inRounds says that another round can follow, and stubbed holds the names of this one's stubs.
	inRounds bool
	stubbed  []string
	// reexports is nil until a fix needs it.
	reexports map[string]bool
}

func (f *Fixer) newPlanner(root string) *planner {
	return &planner{Fixer: f, plan: &plan{proposals: map[string]*proposal{}}, root: root, onDisk: map[string]sourceedit.File{}}
}

func (f *Fixer) plan(ctx context.Context, request Request, audited Audited) (*plan, error) {
	p, wanted := f.newPlanner(request.Root), request.Wanted
	p.inRounds = request.Write && request.MaxIterations > 1
	p.audited, p.skipped = audited, skippedOutliers(audited.Conventions)
	findings := slices.DeleteFunc(slices.Clone(audited.Findings), func(found finding.Finding) bool { return wanted != nil && !wanted(found) })
	slices.SortStableFunc(findings, func(a, b finding.Finding) int { return turnOf(a) - turnOf(b) })
	for _, found := range findings {
		if err := p.note(ctx, found, p.fix(ctx, found)); err != nil {
			return nil, err
		}
	}
	return p.plan, p.planDuplicates(ctx, findings)
}

// turnOf puts first the fixes that others build on: a namespace is above the
// imports, an impl block holds stubs, and a constructor that registers needs no stub.
func turnOf(found finding.Finding) int {
	return -slices.Index([]finding.Kind{finding.MissingRegistration, finding.MissingInterface, finding.MissingImport, finding.NamespaceMismatch}, found.Kind)
}

// note turns a problem with one finding into a warning, and returns those that end the run.
func (p *planner) note(ctx context.Context, found finding.Finding, problem error) error {
	if problem == nil || ctx.Err() != nil || errors.Is(problem, ports.ErrNoParsers) {
		return cmp.Or(ctx.Err(), problem)
	}
	var reason noFixError
	p.failed = p.failed || !errors.As(problem, &reason)
	p.warnings = append(p.warnings, fmt.Sprintf("%s: no fix for %s %s: %v", found.File, found.Kind, found.Subject, problem))
	return nil
}

func (p *planner) fix(ctx context.Context, found finding.Finding) error {
	fix := p.fixFor(found)
	if fix == nil {
		return nil
	}
	target, err := p.proposalFor(ctx, found.File)
	if err != nil {
		return err
	}
	next, err := fix(ctx, target.file, found)
	if err != nil || next.Kind.Name == "" {
		return err
	}
	next.Finding = found.Kind
	if found.Kind == finding.MissingMethod {
		p.stubbed = append(p.stubbed, found.Subject)
	}
	return p.take(ctx, target, next)
}

// take adds a step to a proposal. One that breaks the file's syntax is listed as blocked.
func (p *planner) take(ctx context.Context, target *proposal, next step) error {
	if next.Tier == PlanOnly {
		next.BlockedReason = "It is a plan to review and apply by hand"
		target.Insertions = append(target.Insertions, next.Insertion)
		return nil
	}
	edited, err := p.Sources.Edit(ctx, target.file, next.edit)
	for _, statement := range next.imports {
		if err == nil {
			edited, err = p.Sources.Edit(ctx, edited, edited.AddImport(statement))
		}
	}
	if err != nil {
		return err
	}
	if edited.Broken() {
		next.BlockedReason, p.failed = "The file would no longer parse", true
	} else {
		target.file = edited
	}
	target.Insertions = append(target.Insertions, next.Insertion)
	return nil
}

func (p *planner) open(ctx context.Context, path string) (sourceedit.File, error) {
	if file, found := p.onDisk[path]; found {
		return file, nil
	}
	file, err := p.Sources.Open(ctx, p.root, path)
	if err != nil {
		return file, err
	}
	if !file.Exists {
		return file, noFixError(path + " no longer exists")
	}
	file.Tokens = nil // The largest part, and no fix reads it.
	p.onDisk[path] = file
	return file, nil
}

func (p *planner) proposalFor(ctx context.Context, path string) (*proposal, error) {
	if p.proposals[path] == nil {
		file, err := p.open(ctx, path)
		if err != nil {
			return nil, err
		}
		p.proposals[path] = &proposal{Fix: Fix{File: path}, file: file}
	}
	return p.proposals[path], nil
}

// writable lists, by file, the proposals that change something.
func (p *plan) writable() (ready []*proposal) {
	for _, path := range slices.Sorted(maps.Keys(p.proposals)) {
		if p.proposals[path].file.Changed() {
			ready = append(ready, p.proposals[path])
		}
	}
	return ready
}

// report counts as modified the files that were written, or that a preview would write.
func (p *plan) report() Report {
	report := Report{Fixes: []Fix{}, NewFiles: p.newFiles, Skipped: p.skipped, Warnings: p.warnings, Failed: p.failed}
	for _, path := range slices.Sorted(maps.Keys(p.proposals)) {
		proposed := p.proposals[path]
		if proposed.file.Changed() {
			proposed.Diff = proposed.file.Diff()
			report.FilesModified++
		}
		if len(proposed.Insertions) > 0 {
			report.Fixes = append(report.Fixes, proposed.Fix)
			report.TotalInsertions += len(proposed.Insertions)
		}
	}
	return report
}
