package checks

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"homeboy/domain/baseline"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

// firstAbnormalStatus starts the statuses of a program that could not run, crashed
// or was killed, whose list of findings may be cut short.
const firstAbnormalStatus = 124

// LintOptions steer a run of lint. Their text reaches the script as typed.
type LintOptions struct {
	Options

	// ChangedOnly narrows the run to the uncommitted files.
	ChangedOnly                     bool
	Summary, ErrorsOnly             bool
	File, Glob                      string
	Sniffs, ExcludeSniffs, Category string
}

// narrowed reports whether the run may miss findings that a plain one has.
func (o LintOptions) narrowed() bool {
	return o.ChangedOnly || o.ErrorsOnly || cmp.Or(o.ChangedSince, o.File, o.Glob, o.Sniffs, o.ExcludeSniffs, o.Category) != ""
}

// LintReport is a run of lint, passed or failed.
type LintReport struct {
	Outcome

	// Findings is nil if the script did not run, or failed without listing any.
	Findings   []Finding            `json:"lint_findings,omitzero"`
	Comparison *baseline.Comparison `json:"baseline_comparison,omitempty"`
}

// OnlyKnownFindings reports whether there are findings, and the baseline has
// them all. Such a run passes, though its script failed for them.
func (r LintReport) OnlyKnownFindings() bool {
	return len(r.Findings) > 0 && r.Comparison != nil && !r.Comparison.DriftIncreased && !r.unreadable && r.ExitCode < firstAbnormalStatus
}

// Finding is one complaint of a linter.
type Finding struct {
	ID       string `json:"id"`
	Message  string `json:"message"`
	Category string `json:"category"`
}

type findingList []Finding

// Validate requires the ids by which baselines know findings.
func (l findingList) Validate() error {
	if at := slices.IndexFunc(l, func(finding Finding) bool { return finding.ID == "" }); at >= 0 {
		return fmt.Errorf("finding %d has no id", at+1)
	}
	return nil
}

// Lint lints a component. An error means that there is no verdict.
func (s *Service) Lint(ctx context.Context, of component.Component, options LintOptions) (report LintReport, err error) {
	if options.ChangedOnly && options.ChangedSince != "" {
		return report, fault.Invalid("changed-only", "--changed-only and --changed-since cannot be used together").
			Hint("Use --changed-only for uncommitted files, or --changed-since for commits.")
	}
	if err := options.validate(options.ChangedOnly); err != nil {
		return report, err
	}
	r, err := s.open(ctx, Lint, of, options.Options, nil)
	if err != nil {
		return report, err
	}
	defer r.close()
	if anything, err := r.chooseLintFiles(ctx, options); !anything {
		return LintReport{Outcome: r.Outcome}, err
	}
	r.setLintVariables(options)
	if err := r.execute(ctx, options.Output); err != nil {
		return report, err
	}
	if findings := collect[findingList](r, lintFindingsFile); findings != nil {
		report.Findings = *findings
	} else if r.Status == Passed {
		report.Findings = []Finding{}
	}
	report.Comparison, err = r.applyLintBaseline(ctx, report.Findings, options.narrowed())
	if report.Outcome = r.Outcome; report.Status == Failed && report.OnlyKnownFindings() {
		report.Status, report.ExitCode = Passed, 0
		report.hint("The baseline has all of these findings, so the run passes. With --ignore-baseline they fail it.")
	}
	return report, err
}

func (r *run) setLintVariables(options LintOptions) {
	r.offer(lintFindingsFile)
	r.switchOn("HOMEBOY_SUMMARY_MODE", options.Summary)
	r.switchOn("HOMEBOY_ERRORS_ONLY", options.ErrorsOnly)
	r.set("HOMEBOY_LINT_FILE", options.File)
	r.set("HOMEBOY_SNIFFS", options.Sniffs)
	r.set("HOMEBOY_EXCLUDE_SNIFFS", options.ExcludeSniffs)
	r.set("HOMEBOY_CATEGORY", options.Category)
}

func (r *run) applyLintBaseline(ctx context.Context, findings []Finding, narrowed bool) (*baseline.Comparison, error) {
	if !r.SaveBaseline && r.known == nil {
		return nil, nil
	}
	if findings == nil {
		r.hint("The baseline was neither saved nor compared, because the script failed without listing its findings.")
		return nil, nil
	}
	items, ids := make([]baseline.Item, len(findings)), make([]string, len(findings))
	for i, finding := range findings {
		items[i] = baseline.Item{Fingerprint: finding.ID, Description: finding.Message, ContextLabel: "lint:" + finding.Category}
		ids[i] = finding.ID
	}
	if r.SaveBaseline {
		if narrowed {
			r.hint("A narrowed run only adds to the baseline, so a wider run may fail against it.")
			earlier, err := r.Baselines.Load(r.dir, string(Lint))
			if err != nil {
				return nil, err
			} else if earlier != nil {
				ids = slices.Compact(slices.Sorted(slices.Values(slices.Concat(ids, earlier.Fingerprints))))
			}
		}
		return nil, r.saveFindings(ctx, ids)
	}
	comparison := r.known.Compare(items)
	if comparison.DriftIncreased {
		r.hint("Mend the findings that the baseline lacks, or accept them with --baseline.")
		r.fail()
	}
	switch {
	case len(comparison.Resolved) == 0:
	case narrowed:
		r.hint("This run was narrowed, so findings that it lists as resolved may still exist. The baseline keeps them.")
	case r.Ratchet:
		return &comparison, r.saveFindings(ctx, r.known.Without(comparison.Resolved))
	}
	return &comparison, nil
}

func (r *run) saveFindings(ctx context.Context, ids []string) error {
	return r.saveBaseline(ctx, ids, jsondoc.NewObject().With("findings_count", jsondoc.NewInt(len(ids))))
}
