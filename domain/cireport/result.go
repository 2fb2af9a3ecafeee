package cireport

import (
	"encoding/json"
	"fmt"

	"homeboy/domain/baseline"
	"homeboy/domain/checks"
	"homeboy/domain/ciinput"
	"homeboy/domain/finding"
	"homeboy/domain/testrun"
)

// Result is how one command ended.
type Result struct {
	Command ciinput.Command
	Status  int
	// Scoped means that only changed files were looked at.
	Scoped      bool
	Envelope    Envelope
	Annotations []Annotation
}

// Passed is true after exit status 0 with a readable envelope.
func (r Result) Passed() bool { return r.Status == 0 && r.Envelope.Success != nil }

// Untested is true of a test that passed although none ran.
func (r Result) Untested() bool {
	return r.Passed() && r.Command.Name() == ciinput.Test && Data[testData](r.Envelope).NoTests
}

// Envelope is what the action reads of a command's output. Success is nil if there was none to read.
type Envelope struct {
	Success *bool
	Error   *Problem
	Data    json.RawMessage
}

// Problem is an envelope's error.
type Problem struct {
	Code, Message string
	Hints         []string
}

// ReadEnvelope returns the zero value for output that is no envelope.
func ReadEnvelope(output []byte) (envelope Envelope) {
	if json.Unmarshal(output, &envelope) != nil {
		return Envelope{}
	}
	return envelope
}

// Data gives the fields of an envelope's data that fit T. The rest stay zero,
// since commands use one key, such as summary, for different things.
func Data[T any](envelope Envelope) (data T) {
	_ = json.Unmarshal(envelope.Data, &data)
	return data
}

// Reason says in a line why a command failed.
func (r Result) Reason() string {
	switch {
	case r.Envelope.Error != nil:
		return r.Envelope.Error.Code + ": " + r.Envelope.Error.Message
	case r.Envelope.Success == nil:
		return fmt.Sprintf("exit status %d, with no readable envelope", r.Status)
	}
	return fmt.Sprintf("exit status %d", r.Status)
}

// Annotation is an entry of a file that a script leaves in HOMEBOY_ANNOTATIONS_DIR.
type Annotation struct {
	File, Message, Source, Severity, Code string
	Line                                  int
	Fixable                               bool
}

// Release is the result of `homeboy release`.
type Release struct {
	Version string `json:"new_version"`
	Tag     string
	Bump    string `json:"bump_type"`
	DryRun  bool   `json:"dry_run"`
	Skipped string `json:"skipped_reason"`
	Run     struct {
		Result struct{ Steps []struct{ ID, Error string } }
	}
}

// Release reads the result as that of a release.
func (r Result) Release() Release { return Data[struct{ Result Release }](r.Envelope).Result }

type lintData struct {
	Findings   []checks.Finding    `json:"lint_findings"`
	Comparison baseline.Comparison `json:"baseline_comparison"`
}

type testData struct {
	Counts     *testrun.Counts    `json:"test_counts"`
	Comparison testrun.Comparison `json:"baseline_comparison"`
	Summary    testrun.Summary
	NoTests    bool             `json:"no_tests"`
	Scope      checks.TestScope `json:"test_scope"`
}

type auditScore struct {
	Alignment *float64 `json:"alignment_score"`
}

// auditData covers the full report, and that of --json-summary.
type auditData struct {
	auditScore
	Summary        auditScore
	Findings       []finding.Finding
	Top            []finding.Finding `json:"top_findings"`
	Warnings, Info int
	Conventions    []struct{ Outliers []struct{ File string } }
	Comparison     *baseline.Comparison `json:"baseline_comparison"`
}
