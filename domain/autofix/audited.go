package autofix

import (
	"encoding/json"

	"homeboy/domain/fault"
	"homeboy/domain/finding"
)

// Audited is the part of an audit that fixes are made from. Its keys are those
// of the audit's output, so that a saved one decodes into it.
type Audited struct {
	SourcePath      string                   `json:"source_path"`
	Conventions     []Convention             `json:"conventions"`
	Findings        []finding.Finding        `json:"findings"`
	DuplicateGroups []finding.DuplicateGroup `json:"duplicate_groups"`
}

// Convention is what a group of files shares.
type Convention struct {
	Name                  string    `json:"name"`
	Status                string    `json:"status"`
	ExpectedMethods       []string  `json:"expected_methods"`
	ExpectedRegistrations []string  `json:"expected_registrations"`
	ExpectedInterfaces    []string  `json:"expected_interfaces"`
	ExpectedNamespace     string    `json:"expected_namespace"`
	ExpectedImports       []string  `json:"expected_imports"`
	Conforming            []string  `json:"conforming"`
	Outliers              []Outlier `json:"outliers"`
}

// Outlier is a file that departs from its convention.
type Outlier struct {
	File string `json:"file"`
	// Noisy marks a helper.
	Noisy bool `json:"noisy"`
}

// ParseAudit reads the output of an audit, in its envelope or not.
func ParseAudit(text string) (Audited, error) {
	var saved struct {
		Audited

		Data *Audited `json:"data"`
	}
	const hint = "Save the output of a plain audit: homeboy audit COMPONENT --output audit.json"
	if err := json.Unmarshal([]byte(text), &saved); err != nil {
		return Audited{}, fault.New(fault.InvalidJSON, "the audit cannot be read: %w", err).Hint("Name a file as @FILE.").Hint(hint)
	}
	if saved.Data != nil {
		saved.Audited = *saved.Data
	}
	if saved.Findings == nil {
		return Audited{}, fault.Invalid("from-audit", "this is not the output of an audit: it has no list of findings").Hint(hint)
	}
	return saved.Audited, nil
}
