package autofix

import (
	"encoding/json"

	"homeboy/domain/finding"
	"homeboy/ports"
)

// Report is what was proposed, and what of it was written.
type Report struct {
	Written         bool      `json:"written"`
	TotalInsertions int       `json:"total_insertions"`
	FilesModified   int       `json:"files_modified"`
	Fixes           []Fix     `json:"fixes"`
	NewFiles        []NewFile `json:"new_files,omitempty"`
	Skipped         []Skipped `json:"skipped,omitempty"`
	// Rounds counts the rounds of a write that had something to apply.
	Rounds int `json:"rounds,omitempty"`
	// SnapshotID is what `undo` takes to reverse the write.
	SnapshotID string   `json:"snapshot_id,omitempty"`
	Warnings   []string `json:"warnings,omitempty"`
	// Failed says that a fix could not be applied, or was put back.
	Failed bool `json:"-"`
}

// ExitStatus is 1 for a preview that proposes a fix, and for a write in which one failed.
func (r Report) ExitStatus() int {
	if r.Failed || !r.Written && r.TotalInsertions > 0 {
		return 1
	}
	return 0
}

// Fix is the changes to one file.
type Fix struct {
	File       string      `json:"file"`
	Applied    bool        `json:"applied,omitempty"`
	Insertions []Insertion `json:"insertions"`
	// Diff shows the insertions that a write applies.
	Diff string `json:"-"`
}

// Insertion is one change.
type Insertion struct {
	Kind        Kind         `json:"kind"`
	Finding     finding.Kind `json:"finding"`
	Tier        Tier         `json:"safety_tier"`
	Code        string       `json:"code"`
	Description string       `json:"description"`
	// BlockedReason says why a write leaves it out, or put it back.
	BlockedReason string `json:"blocked_reason,omitempty"`
}

// Tier says how far an insertion can be trusted.
type Tier string

// The tiers. A write never applies PlanOnly.
const (
	SafeAuto       Tier = "safe_auto"
	SafeWithChecks Tier = "safe_with_checks"
	PlanOnly       Tier = "plan_only"
)

// Kind is a sort of insertion.
type Kind struct {
	Name string
	// Lines is set for a function_removal alone.
	Lines ports.LineRange
}

// MarshalJSON writes the name, or an object under it if the kind has lines.
func (k Kind) MarshalJSON() ([]byte, error) {
	if k.Lines.Start == 0 {
		return json.Marshal(k.Name)
	}
	return json.Marshal(map[string]map[string]int{k.Name: {"start_line": k.Lines.Start, "end_line": k.Lines.End}})
}

// NewFile is a file that a plan calls for.
type NewFile struct {
	File        string `json:"file"`
	Content     string `json:"content"`
	Description string `json:"description"`
}

// Skipped is a file with a problem that no fix is offered for.
type Skipped struct {
	File   string `json:"file"`
	Reason string `json:"reason"`
}
