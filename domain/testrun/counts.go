// Package testrun makes sense of what a run of tests reports: its counts, its
// coverage and the causes of its failures.
package testrun

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Counts says how the tests of a run ended.
type Counts struct {
	Total   int `json:"total"`
	Passed  int `json:"passed"`
	Failed  int `json:"failed"`
	Skipped int `json:"skipped"`
}

// Validate refuses counts that no run can have.
func (c Counts) Validate() error {
	if least := min(c.Total, c.Passed, c.Failed, c.Skipped); least < 0 {
		return fmt.Errorf("it holds the count %d", least)
	}
	return nil
}

// FromPHPUnit reads the last of PHPUnit's summary lines in a program's output,
// or returns nil if there is none. Errors count as failures.
func FromPHPUnit(output string) *Counts {
	colour := regexp.MustCompile(`\x1b\[[0-9;]*[A-Za-z]`)
	summary := regexp.MustCompile(`\bOK \((\d{1,9}) tests?\b|\bTests: (\d{1,9})((?:, [A-Za-z ]+: \d{1,9})+)`)
	for _, line := range slices.Backward(strings.Split(output, "\n")) {
		if !strings.Contains(line, "OK (") && !strings.Contains(line, "Tests: ") {
			continue
		}
		if match := summary.FindStringSubmatch(colour.ReplaceAllString(line, "")); match != nil {
			return countsOf(match[1]+match[2], match[3])
		}
	}
	return nil
}

// countsOf reads numbers that the pattern has already matched as digits.
func countsOf(total, details string) *Counts {
	var counts Counts
	counts.Total, _ = strconv.Atoi(total)
	for detail := range strings.SplitSeq(details, ", ") {
		name, digits, _ := strings.Cut(detail, ": ")
		switch number, _ := strconv.Atoi(digits); name {
		case "Failures", "Errors":
			counts.Failed += number
		case "Skipped":
			counts.Skipped = number
		}
	}
	counts.Passed = max(0, counts.Total-counts.Failed-counts.Skipped)
	return &counts
}

// Comparison sets a run's counts against those of a baseline.
type Comparison struct {
	Baseline    Counts   `json:"baseline"`
	Current     Counts   `json:"current"`
	PassedDelta int      `json:"passed_delta"`
	FailedDelta int      `json:"failed_delta"`
	Regression  bool     `json:"regression"`
	Reasons     []string `json:"reasons,omitempty"`
}

// Compare finds a regression in more failures or, unless the run was scoped to
// some of the tests, in fewer passes.
func Compare(baseline, current Counts, scoped bool) Comparison {
	c := Comparison{
		Baseline: baseline, Current: current,
		PassedDelta: current.Passed - baseline.Passed, FailedDelta: current.Failed - baseline.Failed,
	}
	if c.PassedDelta < 0 && !scoped {
		c.Reasons = append(c.Reasons, fmt.Sprintf("Passing tests fell from %d to %d.", baseline.Passed, current.Passed))
	}
	if c.FailedDelta > 0 {
		c.Reasons = append(c.Reasons, fmt.Sprintf("Failing tests rose from %d to %d.", baseline.Failed, current.Failed))
	}
	c.Regression = len(c.Reasons) > 0
	return c
}

// Improved reports whether the run is better than the baseline, and in no way worse.
func (c Comparison) Improved() bool {
	return c.PassedDelta >= 0 && c.FailedDelta <= 0 && c.PassedDelta != c.FailedDelta
}
