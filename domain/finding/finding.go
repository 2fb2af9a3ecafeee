// Package finding defines what an audit reports.
package finding

import (
	"cmp"
	"slices"
	"strings"
)

// Severity is how much a finding matters.
type Severity string

// The severities.
const (
	Warning Severity = "warning"
	Info    Severity = "info"
)

// Finding is one problem in one file or folder.
type Finding struct {
	Convention string   `json:"convention"`
	Severity   Severity `json:"severity"`
	// File uses slashes and is relative to the root.
	File        string `json:"file"`
	Kind        Kind   `json:"kind"`
	Description string `json:"description"`
	Suggestion  string `json:"suggestion"`
	// StartLine and EndLine count from 1 and include both ends. They are zero
	// where no line is known, as for a folder.
	StartLine int `json:"start_line,omitempty"`
	EndLine   int `json:"end_line,omitempty"`
	// Subject is what the finding is about, such as the method, import, hook or
	// documented path. Fixes read it, and never the description.
	Subject string `json:"subject,omitempty"`
	// Related holds other places that are involved, such as the other copies.
	Related []Place `json:"related,omitempty"`
}

// Place is a range of lines in a file.
type Place struct {
	File      string `json:"file"`
	StartLine int    `json:"start_line,omitempty"`
	EndLine   int    `json:"end_line,omitempty"`
}

// New makes a finding with the convention and the usual severity of its kind.
func New(kind Kind, at Place, subject, description, suggestion string) Finding {
	rule := kind.Rule()
	return Finding{
		Convention: rule.Convention, Severity: rule.Severity, Kind: kind,
		File: at.File, StartLine: at.StartLine, EndLine: at.EndLine,
		Subject: subject, Description: description, Suggestion: suggestion,
	}
}

// Place gives the finding's own place.
func (f Finding) Place() Place {
	return Place{File: f.File, StartLine: f.StartLine, EndLine: f.EndLine}
}

// Fingerprint names the finding in baselines. It holds no line, so edits elsewhere keep it.
func (f Finding) Fingerprint() string { return f.Convention + "::" + f.File + "::" + f.Kind.Title() }

// Sort orders findings by kind as Rules lists them, then by file and line.
func Sort(findings []Finding) {
	rank := map[Kind]int{}
	for i, rule := range ruleTable() {
		rank[rule.Kind] = i
	}
	slices.SortStableFunc(findings, func(a, b Finding) int {
		if a.Kind != b.Kind {
			return rank[a.Kind] - rank[b.Kind]
		}
		if order := cmp.Or(strings.Compare(a.File, b.File), a.StartLine-b.StartLine, a.EndLine-b.EndLine); order != 0 {
			return order
		}
		return strings.Compare(a.Description, b.Description)
	})
}

// Count gives the numbers of warnings and of infos.
func Count(findings []Finding) (warnings, infos int) {
	for _, found := range findings {
		if found.Severity == Warning {
			warnings++
		}
	}
	return warnings, len(findings) - warnings
}

// DuplicateGroup is one function that several files hold.
type DuplicateGroup struct {
	FunctionName  string   `json:"function_name"`
	CanonicalFile string   `json:"canonical_file"`
	RemoveFrom    []string `json:"remove_from"`
}
