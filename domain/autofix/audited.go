package autofix

import "homeboy/domain/finding"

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
