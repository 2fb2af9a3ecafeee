// Package checks tests and lints components. The work is done by an extension's
// script or the component's own command, which gets its options in variables
// and answers with an exit status and sidecar files.
package checks

import (
	"cmp"
	"fmt"
	"io"

	"homeboy/domain/baseline"
	"homeboy/domain/catalog"
	"homeboy/domain/changedfiles"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Service runs checks on this machine.
type Service struct {
	Catalog    *catalog.Catalog
	Extensions *extension.Registry
	Contexts   *execution.Builder
	Changed    *changedfiles.Finder
	Baselines  *baseline.Store
	Files      ports.Files
	Reporter   ports.Reporter
}

// Kind is one of the two checks.
type Kind string

// The checks.
const (
	Lint Kind = "lint"
	Test Kind = "test"
)

// Options are those that both checks take. The zero value is a plain, silent run.
type Options struct {
	// Settings holds KEY=VALUE words, which override the component's settings.
	Settings []string
	Fix      bool
	// ChangedSince narrows the run to the changes of ChangedSince...HEAD.
	ChangedSince string
	// SaveBaseline records the run, where it would otherwise be compared.
	SaveBaseline   bool
	IgnoreBaseline bool
	// Ratchet records a run that is better than the baseline.
	Ratchet bool
	// Output gets both of the script's streams.
	Output io.Writer
}

func (o Options) compares() bool { return !o.SaveBaseline && !o.IgnoreBaseline }

func (o Options) validate(changedOnly bool) error {
	switch {
	case o.SaveBaseline && (changedOnly || o.ChangedSince != ""):
		return fault.Invalid("baseline", "--baseline needs a run over all files, and this one covers only the changed ones").
			Hint("Save the baseline in a run of its own.")
	case o.Ratchet && o.IgnoreBaseline:
		return fault.Invalid("ratchet", "--ratchet needs the baseline that --ignore-baseline leaves out").Hint("Give only one of them.")
	}
	return nil
}

// The statuses of a run.
const (
	Passed = "passed"
	Failed = "failed"
)

// Outcome is what the reports of both checks hold.
type Outcome struct {
	Status    string `json:"status"`
	Component string `json:"component"`
	// ExitCode is the script's, or 1 if that was 0 and the run failed anyway.
	ExitCode int      `json:"exit_code"`
	Autofix  *Autofix `json:"autofix,omitempty"`
	// BaselineSaved is the file that now holds this run as the baseline.
	BaselineSaved string   `json:"baseline_saved,omitempty"`
	Hints         []string `json:"hints,omitempty"`

	// unreadable is set if a sidecar file was there but could not be used.
	unreadable bool
}

func (o *Outcome) hint(format string, args ...any) {
	o.Hints = append(o.Hints, fmt.Sprintf(format, args...))
}

func (o *Outcome) fail() { o.Status, o.ExitCode = Failed, cmp.Or(o.ExitCode, 1) }
