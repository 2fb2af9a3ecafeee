// Package auditbaseline keeps the findings that a code base has accepted, and
// tells new findings from them.
package auditbaseline

import (
	"slices"
	"strings"

	"homeboy/domain/baseline"
	"homeboy/domain/finding"
)

// Baseline is a list of accepted findings.
type Baseline struct {
	// Entries are CONVENTION::FILE::Kind, to which Homeboy 0.53 adds ::DESCRIPTION.
	Entries []string
	// Count is the stored number of findings.
	Count int
	// Counted says that an entry covers one finding. In an old baseline it covers any number.
	Counted bool

	layout    layout
	createdAt string
	// described holds the findings themselves, where they are known.
	described map[description]bool
}

// Key is what an entry is matched on.
type Key struct {
	File string
	// Kind is spelled as finding.Kind.Title does.
	Kind string
}

type description struct {
	Key

	text string
}

// describe leaves out numbers that stand alone, since an edit above a finding moves the lines that it names.
func describe(found finding.Finding) description {
	words := strings.FieldsFunc(found.Description, func(letter rune) bool { return letter == ' ' || letter == ':' })
	return description{keyOf(found), strings.Join(slices.DeleteFunc(words, func(word string) bool { return strings.Trim(word, "0123456789") == "" }), " ")}
}

func keyOf(found finding.Finding) Key { return Key{found.File, found.Kind.Title()} }

// KeyOf reads an entry. What is no entry gives a key that matches nothing.
func KeyOf(entry string) Key {
	parts := strings.Split(entry, "::")
	// A name may hold the separator, and a description often does: the kind is the first bare word.
	for i := 2; i < len(parts); i++ {
		if !strings.ContainsAny(parts[i], "./ ") {
			return Key{strings.Join(parts[1:i], "::"), finding.Kind(parts[i]).Title()}
		}
	}
	return Key{}
}

// EntriesOf gives one sorted entry for each finding.
func EntriesOf(findings []finding.Finding) []string {
	entries := make([]string, len(findings))
	for i, found := range findings {
		entries[i] = found.Fingerprint()
	}
	slices.Sort(entries)
	return entries
}

// Of makes a baseline that accepts the findings of another audit.
func Of(findings []finding.Finding) *Baseline {
	return Baseline{Entries: EntriesOf(findings), Count: len(findings), Counted: true}.Knowing(findings)
}

// Knowing gives a copy that spends its entries first on the findings of an earlier audit.
func (b Baseline) Knowing(earlier []finding.Finding) *Baseline {
	b.described = map[description]bool{}
	for _, found := range earlier {
		b.described[describe(found)] = true
	}
	return &b
}

// CannotTell reports a finding that is new by count alone: the baseline accepts others of its file and kind, and does not know which.
func (b *Baseline) CannotTell(fresh finding.Finding) bool {
	return b.Counted && b.described == nil && slices.Contains(b.Entries, fresh.Fingerprint())
}

// Match splits findings into accepted and new ones, and lists the entries that none matched.
func (b *Baseline) Match(findings []finding.Finding) (accepted, fresh []finding.Finding, unmatched []string) {
	left := map[Key]int{}
	for _, entry := range b.Entries {
		left[KeyOf(entry)]++
	}
	known := b.spend(left, findings)
	for i, found := range findings {
		if known[i] {
			accepted = append(accepted, found)
		} else {
			fresh = append(fresh, found)
		}
	}
	for _, entry := range slices.Sorted(slices.Values(b.Entries)) {
		if key := KeyOf(entry); left[key] > 0 {
			left[key]--
			unmatched = append(unmatched, entry)
		}
	}
	return accepted, fresh, unmatched
}

// spend takes an entry from those left for each finding, and tells which got one.
func (b *Baseline) spend(left map[Key]int, findings []finding.Finding) []bool {
	known := make([]bool, len(findings))
	// Findings that are word for word the same go first, so that the right one of a kind is called new.
	for _, exact := range []bool{true, false} {
		for i, found := range findings {
			key := keyOf(found)
			count, stored := left[key]
			switch {
			case known[i] || !stored || exact && (b.described == nil || !b.described[describe(found)]):
			case !b.Counted:
				known[i], left[key] = true, 0
			case count > 0:
				known[i], left[key] = true, count-1
			}
		}
	}
	return known
}

// Comparison is an audit set against a baseline, under the names of both older releases.
type Comparison struct {
	DriftIncreased       bool            `json:"drift_increased"`
	Delta                int             `json:"delta"`
	NewFindings          []NewFinding    `json:"new_findings"`
	ResolvedFindings     []string        `json:"resolved_findings"`
	NewItems             []baseline.Item `json:"new_items"`
	ResolvedFingerprints []string        `json:"resolved_fingerprints"`
	// New holds the new findings whole.
	New []finding.Finding `json:"-"`
}

// NewFinding is a finding that the baseline lacks.
type NewFinding struct {
	Fingerprint string `json:"fingerprint"`
	Description string `json:"description"`
	File        string `json:"file"`
	Convention  string `json:"convention"`
}

// Compared words the outcome of a match.
func Compared(fresh []finding.Finding, resolved []string, delta int) *Comparison {
	resolved = append([]string{}, resolved...)
	comparison := &Comparison{
		DriftIncreased: len(fresh) > 0, Delta: delta, New: fresh,
		NewFindings: []NewFinding{}, NewItems: []baseline.Item{}, ResolvedFindings: resolved, ResolvedFingerprints: resolved,
	}
	for _, found := range fresh {
		fingerprint := found.Fingerprint()
		comparison.NewFindings = append(comparison.NewFindings, NewFinding{fingerprint, found.Description, found.File, found.Convention})
		comparison.NewItems = append(comparison.NewItems, baseline.Item{Fingerprint: fingerprint, Description: found.Description, ContextLabel: found.Convention})
	}
	return comparison
}
