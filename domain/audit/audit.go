// Package audit finds where a code base departs from its own conventions, and
// its oversized, repeated, dead and untested code.
package audit

import (
	"context"

	"homeboy/domain/auditbaseline"
	"homeboy/domain/autofix"
	"homeboy/domain/catalog"
	"homeboy/domain/changedfiles"
	"homeboy/domain/corpus"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Service runs audits.
type Service struct {
	Catalog    *catalog.Catalog
	Extensions *extension.Registry
	Loader     *corpus.Loader
	Baselines  *auditbaseline.Store
	Changes    *changedfiles.Finder
	Fixer      *autofix.Fixer
	Git        ports.GitFiles
	Files      ports.Files
	Station    ports.Workstation
	Reporter   ports.Reporter
	Own        Version
}

// Version is this release of Homeboy, which reports name.
type Version string

// Request is one use of the audit. Of its modes, the first that is set applies.
type Request struct {
	// Target is a folder or a component's id, and Path replaces its folder.
	Target, Path string

	Conventions, Fix, SaveBaseline bool

	IgnoreBaseline, Ratchet, Summary bool
	Only, Exclude                    []string
	ChangedSince                     string
	FixOptions                       autofix.Options
	// SARIF and HTML are files to write, as typed.
	SARIF, HTML string
	// ReadOnly runs no script and writes nothing.
	ReadOnly bool
}

// Outcome is the result of one mode.
type Outcome interface {
	ExitStatus() int
}

// run is one request on its way.
type run struct {
	*Service
	Request

	subject subject
	filter  filter
	// change is nil without --changed-since.
	change *change
}

// Run audits a code base. The outcome is a Result, a Summary, a ConventionList, a Saved or a Fixed.
func (s *Service) Run(ctx context.Context, request Request) (Outcome, error) {
	r := &run{Service: s, Request: request}
	if request.ReadOnly {
		if request.Fix || request.SaveBaseline || request.Ratchet || request.SARIF != "" || request.HTML != "" {
			return nil, fault.Invalid("read-only", "--read-only does not go with --fix, --baseline, --ratchet, --sarif or --html").
				Hint("Leave out one or the other.")
		}
		service := *s
		service.Loader = s.Loader.ReadOnly()
		r.Service = &service
	}
	if err := r.prepare(ctx); err != nil {
		return nil, err
	}
	if r.change != nil && len(r.change.files) == 0 {
		return r.unchanged(ctx)
	}
	now, err := r.analyseTree(ctx)
	if err == nil && r.change != nil {
		err = r.widenScope(ctx, now.code)
	}
	if err != nil {
		return nil, err
	}
	if r.Fix && !r.Conventions {
		return r.fix(ctx, now)
	}
	outcome, err := r.report(ctx, now)
	if err != nil {
		return nil, err
	}
	return outcome, r.export(ctx, now)
}

func (r *run) prepare(ctx context.Context) (err error) {
	if r.FixOptions.Write && !r.Fix {
		return fault.Invalid("write", "--write applies fixes, so it needs --fix").Hint("Preview them with --fix, then add --write.")
	}
	if r.Ratchet && (r.Conventions || r.SaveBaseline && !r.Fix) {
		r.Reporter.Warn("--ratchet does nothing with --conventions or --baseline")
	}
	if r.filter, err = newFilter(r.Only, r.Exclude); err != nil {
		return err
	}
	if r.subject, err = r.findSubject(ctx); err != nil {
		return err
	}
	if r.ChangedSince != "" {
		r.change, err = r.findChange(ctx)
	}
	return err
}

func (r *run) report(ctx context.Context, now *analysis) (Outcome, error) {
	switch {
	case r.Conventions:
		r.warnOfFailures(now)
		return ConventionList{"audit.conventions", r.subject.ID, now.conventions, now.directories}, nil
	case r.SaveBaseline:
		r.warnOfFailures(now)
		return r.saveBaseline(ctx, now)
	}
	result := r.result(now)
	if err := r.compare(ctx, now, &result); err != nil {
		return nil, err
	}
	if r.Ratchet {
		var err error
		if result.Ratchet, err = r.ratchet(ctx, now, true, ""); err != nil {
			return nil, err
		}
	}
	if r.Summary {
		r.warnOfFailures(now)
		return result.summary(), nil
	}
	return result, nil
}

// unchanged is the empty audit of a change that touches no file.
func (r *run) unchanged(ctx context.Context) (Outcome, error) {
	nothing := &analysis{code: &corpus.Corpus{}}
	result := r.result(nothing)
	result.NothingChanged = true
	if r.Summary {
		return result.summary(), r.export(ctx, nothing)
	}
	return result, r.export(ctx, nothing)
}

// warnOfFailures is for the modes whose output has no place for what was not read.
func (r *run) warnOfFailures(now *analysis) {
	for _, left := range now.skipped {
		if left.Failed {
			r.Reporter.Warn(skipWarning(left))
		}
	}
	for _, warning := range now.warnings {
		r.Reporter.Warn(warning)
	}
}
