package audit

import (
	"homeboy/domain/auditbaseline"
	"homeboy/domain/convention"
	"homeboy/domain/corpus"
	"homeboy/domain/finding"
)

const topFindings = 20

// Result is a whole audit, compared with a baseline if one applies.
type Result struct {
	Command              string                    `json:"command"`
	ComponentID          string                    `json:"component_id"`
	SourcePath           string                    `json:"source_path"`
	Totals               Totals                    `json:"summary"`
	Conventions          []convention.Convention   `json:"conventions"`
	DirectoryConventions []convention.Directory    `json:"directory_conventions,omitempty"`
	Findings             []finding.Finding         `json:"findings"`
	DuplicateGroups      []finding.DuplicateGroup  `json:"duplicate_groups,omitempty"`
	SkippedFiles         []corpus.Skipped          `json:"skipped_files,omitempty"`
	Comparison           *auditbaseline.Comparison `json:"baseline_comparison,omitempty"`
	Ratchet              *Ratchet                  `json:"ratchet_summary,omitempty"`

	// NothingChanged says that --changed-since found no file to audit.
	NothingChanged bool `json:"-"`
	// Notes are the warnings that are not about a skipped file.
	Notes []string `json:"-"`
}

// Totals sums up an audit.
type Totals struct {
	FilesScanned        int      `json:"files_scanned"`
	ConventionsDetected int      `json:"conventions_detected"`
	OutliersFound       int      `json:"outliers_found,omitempty"`
	AlignmentScore      *float64 `json:"alignment_score,omitempty"`
	FilesSkipped        int      `json:"files_skipped,omitempty"`
	Warnings            []string `json:"warnings,omitempty"`
}

func (r *run) result(now *analysis) Result {
	findings := keep(now.findings, r.wanted)
	return Result{
		Command: "audit", ComponentID: r.subject.ID, SourcePath: r.subject.root,
		Totals: Totals{
			FilesScanned: len(now.code.Files), ConventionsDetected: len(now.conventions), OutliersFound: len(now.outliers(r.wanted)),
			AlignmentScore: convention.Alignment(now.conventions), FilesSkipped: len(now.skipped), Warnings: now.allWarnings(),
		},
		Conventions: append([]convention.Convention{}, now.conventions...), DirectoryConventions: now.directories,
		Findings: findings, DuplicateGroups: now.groupsOf(findings), SkippedFiles: now.skipped, Notes: now.warnings,
	}
}

// ExitStatus is 1 for a finding that the baseline lacks, or with no baseline for an outlier.
func (r Result) ExitStatus() int {
	if r.Comparison != nil && r.Comparison.DriftIncreased || r.Comparison == nil && r.Totals.OutliersFound > 0 {
		return 1
	}
	return 0
}

// Summary is a Result in brief.
type Summary struct {
	Command        string            `json:"command"`
	AlignmentScore *float64          `json:"alignment_score,omitempty"`
	TotalFindings  int               `json:"total_findings"`
	Warnings       int               `json:"warnings"`
	Info           int               `json:"info"`
	TopFindings    []finding.Finding `json:"top_findings,omitempty"`
	NewFindings    int               `json:"new_findings_count,omitempty"`
	FilesSkipped   int               `json:"files_skipped,omitempty"`
	Ratchet        *Ratchet          `json:"ratchet_summary,omitempty"`
	ExitCode       int               `json:"exit_code"`
}

func (r Result) summary() Summary {
	brief := Summary{
		Command: "audit.summary", AlignmentScore: r.Totals.AlignmentScore, TotalFindings: len(r.Findings),
		TopFindings: r.Findings[:min(len(r.Findings), topFindings)], FilesSkipped: r.Totals.FilesSkipped, Ratchet: r.Ratchet, ExitCode: r.ExitStatus(),
	}
	brief.Warnings, brief.Info = finding.Count(r.Findings)
	if r.Comparison != nil {
		brief.NewFindings = len(r.Comparison.New)
	}
	return brief
}

// ExitStatus is that of the whole audit.
func (s Summary) ExitStatus() int { return s.ExitCode }

// ConventionList is the outcome of --conventions.
type ConventionList struct {
	Command              string                  `json:"command"`
	ComponentID          string                  `json:"component_id"`
	Conventions          []convention.Convention `json:"conventions"`
	DirectoryConventions []convention.Directory  `json:"directory_conventions,omitempty"`
}

// ExitStatus is always 0.
func (ConventionList) ExitStatus() int { return 0 }
