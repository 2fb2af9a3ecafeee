package cireport

import (
	"slices"
	"strings"

	"homeboy/domain/baseline"
	"homeboy/domain/ciinput"
	"homeboy/domain/finding"
)

// AuditAnnotations makes errors of the findings that fail an audit, and leaves out those that its baseline accepts.
func (r Result) AuditAnnotations() (all []Annotation) {
	if r.Command.Name() != ciinput.Audit {
		return nil
	}
	data := Data[auditData](r.Envelope)
	failing := map[string]bool{}
	for _, known := range data.Conventions {
		for _, outlier := range known.Outliers {
			failing[outlier.File] = true
		}
	}
	for _, found := range slices.Concat(data.Findings, data.Top) {
		if data.Comparison != nil && !isNew(found, data.Comparison.NewItems) {
			continue
		}
		severity := string(found.Severity)
		if !r.Passed() && (data.Comparison != nil || failing[found.File]) {
			severity = "error"
		}
		all = append(all, Annotation{
			File: found.File, Line: max(found.StartLine, 1), Severity: severity, Source: ciinput.Audit, Code: string(found.Kind),
			Message: strings.TrimSpace(found.Description + "\n" + found.Suggestion),
		})
	}
	return all
}

func isNew(found finding.Finding, fresh []baseline.Item) bool {
	fingerprint := found.Fingerprint()
	return slices.ContainsFunc(fresh, func(item baseline.Item) bool {
		return item.Description == found.Description && item.Fingerprint == fingerprint
	})
}
