package checks

import (
	"cmp"
	"context"
	"slices"

	"homeboy/domain/changedfiles"
)

// Autofix is what a run with --fix changed, as seen on disk.
type Autofix struct {
	FilesModified    int      `json:"files_modified"`
	RerunRecommended bool     `json:"rerun_recommended"`
	ChangedFiles     []string `json:"changed_files,omitempty"`
	// FixSummary is the script's own account.
	FixSummary *FixSummary `json:"fix_summary,omitempty"`
}

// FixSummary counts the fixes that a script reports.
type FixSummary struct {
	FixesApplied  int         `json:"fixes_applied"`
	FilesModified int         `json:"files_modified"`
	Rules         []RuleCount `json:"rules"`
}

// RuleCount is how often a rule was applied.
type RuleCount struct {
	Rule  string `json:"rule"`
	Count int    `json:"count"`
}

type fix struct {
	File string `json:"file"`
	Rule string `json:"rule"`
}

func (r *run) recordFixes(ctx context.Context, watch *changedfiles.Watch) error {
	modified, err := watch.Modified(ctx)
	if err != nil {
		return err
	}
	r.Autofix = &Autofix{FilesModified: len(modified), RerunRecommended: len(modified) > 0, ChangedFiles: modified}
	if fixes := collect[[]fix](r, fixResultsFile); fixes != nil && len(*fixes) > 0 {
		r.Autofix.FixSummary = summariseFixes(*fixes)
	}
	return nil
}

func summariseFixes(fixes []fix) *FixSummary {
	files, rules := map[string]bool{}, map[string]int{}
	for _, fix := range fixes {
		files[fix.File] = true
		rules[fix.Rule]++
	}
	summary := &FixSummary{FixesApplied: len(fixes), FilesModified: len(files)}
	for rule, count := range rules {
		summary.Rules = append(summary.Rules, RuleCount{rule, count})
	}
	slices.SortFunc(summary.Rules, func(a, b RuleCount) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.Rule, b.Rule)) })
	return summary
}
