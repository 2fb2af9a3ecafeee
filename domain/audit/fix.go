package audit

import (
	"context"

	"homeboy/domain/autofix"
)

// Fixed is the outcome of --fix.
type Fixed struct {
	Command     string `json:"command"`
	ComponentID string `json:"component_id"`
	SourcePath  string `json:"source_path"`

	autofix.Report

	Ratchet *Ratchet `json:"ratchet_summary,omitempty"`
}

func (r *run) fix(ctx context.Context, now *analysis) (Outcome, error) {
	r.warnOfFailures(now)
	if r.Ratchet {
		// A baseline that cannot be read must stop the run before any file changes.
		if _, err := r.Baselines.Load(r.subject.root); err != nil {
			return nil, err
		}
	}
	first := now
	report, err := r.Fixer.Run(ctx, autofix.Request{
		Options: r.FixOptions, Component: r.subject.Component, Root: r.subject.root, Wanted: r.wanted,
		Audit: func(ctx context.Context) (_ autofix.Audited, err error) {
			current := first
			// A write begins by finishing any that was cut short, which may change files.
			if first = nil; current == nil || r.FixOptions.Write {
				if current, err = r.analyseTree(ctx); err != nil {
					return autofix.Audited{}, err
				}
			}
			return current.forFixes(), nil
		},
	})
	if err == nil && r.FixOptions.Write && (r.Ratchet || r.SARIF != "" || r.HTML != "") {
		now, err = r.analyseTree(ctx)
	}
	fixed := Fixed{Command: "audit.fix", ComponentID: r.subject.ID, SourcePath: r.subject.root, Report: report}
	if err == nil && r.Ratchet {
		fixed.Ratchet, err = r.ratchet(ctx, now, r.FixOptions.Write, report.SnapshotID)
	}
	if err != nil {
		return nil, err
	}
	return fixed, r.export(ctx, now)
}

func (a *analysis) forFixes() autofix.Audited {
	audited := autofix.Audited{SourcePath: a.code.Tree.Root, Findings: a.findings, DuplicateGroups: a.groupsOf(a.findings)}
	for _, known := range a.conventions {
		var outliers []autofix.Outlier
		for _, outlier := range known.Outliers {
			outliers = append(outliers, autofix.Outlier{File: outlier.File, Noisy: outlier.Noisy})
		}
		audited.Conventions = append(audited.Conventions, autofix.Convention{
			Name: known.Name, Status: string(known.Status), Conforming: known.Conforming, Outliers: outliers,
			ExpectedMethods: known.ExpectedMethods, ExpectedRegistrations: known.ExpectedRegistrations, ExpectedInterfaces: known.ExpectedInterfaces,
			ExpectedNamespace: known.ExpectedNamespace, ExpectedImports: known.ExpectedImports,
		})
	}
	return audited
}
