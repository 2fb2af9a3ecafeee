package testrun

import "cmp"

const summarisedFailures = 20

// Summary is a run in a size that suits a CI comment.
type Summary struct {
	Counts

	Failures []FailureSummary `json:"failures,omitempty"`
	ExitCode int              `json:"exit_code"`
}

// FailureSummary is one failed test of a Summary.
type FailureSummary struct {
	TestName string `json:"test_name"`
	Message  string `json:"message"`
	File     string `json:"file,omitempty"`
}

// Summarise joins what a run reported. Either of counts and failures may be nil.
func Summarise(counts *Counts, failures *FailuresFile, exitCode int) *Summary {
	summary := &Summary{ExitCode: exitCode}
	if failures != nil {
		summary.Counts = Counts{Total: failures.Total, Passed: failures.Passed, Failed: len(failures.Failures)}
		for _, failure := range failures.Failures[:min(len(failures.Failures), summarisedFailures)] {
			summary.Failures = append(summary.Failures, FailureSummary{failure.TestName, failure.Message, cmp.Or(failure.TestFile, failure.SourceFile)})
		}
	}
	if counts != nil {
		summary.Counts = *counts
	}
	return summary
}
