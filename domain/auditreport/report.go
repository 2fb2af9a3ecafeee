// Package auditreport writes an audit's findings for code scanners, as SARIF,
// and for people, as one HTML page. The same audit gives the same bytes.
package auditreport

import "homeboy/domain/finding"

// Report is an audit, as far as the writers need it.
type Report struct {
	// Component is the id of what was audited, and Version is Homeboy's.
	Component, Version string
	Findings           []finding.Finding
	// Lines gives the length of each scanned file, for the areas of the treemap.
	Lines map[string]int
	// Warnings say what the audit could not cover.
	Warnings []string
	// Prefix leads from the top of the repository, where code scanning looks for files, to what was audited.
	Prefix string
}
