// Package baseline keeps what a check found at one time in a component's
// homeboy.json, so that later runs can tell what is new.
package baseline

import (
	"slices"

	"homeboy/domain/jsondoc"
)

// Format is the version of the baselines that this release writes and reads.
const Format = 2

// Baseline is one entry under "baselines".
type Baseline struct {
	// Format is zero in the files of Homeboy 0.76.
	Format       int           `json:"format"`
	CreatedAt    string        `json:"created_at"`
	ContextID    string        `json:"context_id"`
	ItemCount    int           `json:"item_count"`
	Fingerprints []string      `json:"known_fingerprints"`
	Metadata     jsondoc.Value `json:"metadata"`
}

// Item is something that a check found.
type Item struct {
	Fingerprint  string `json:"fingerprint"`
	Description  string `json:"description"`
	ContextLabel string `json:"context_label"`
}

// Comparison is a run set against a baseline.
type Comparison struct {
	NewItems []Item   `json:"new_items"`
	Resolved []string `json:"resolved_fingerprints"`
	// Delta is the number of items now, less the number stored.
	Delta          int  `json:"delta"`
	DriftIncreased bool `json:"drift_increased"`
}

// Compare matches items by fingerprint. One entry covers any number of items.
func (b Baseline) Compare(items []Item) Comparison {
	comparison := Comparison{NewItems: []Item{}, Resolved: []string{}, Delta: len(items) - b.ItemCount}
	seen := make(map[string]bool, len(b.Fingerprints))
	for _, fingerprint := range b.Fingerprints {
		seen[fingerprint] = false
	}
	for _, item := range items {
		if _, known := seen[item.Fingerprint]; known {
			seen[item.Fingerprint] = true
		} else {
			comparison.NewItems = append(comparison.NewItems, item)
		}
	}
	for fingerprint, stillThere := range seen {
		if !stillThere {
			comparison.Resolved = append(comparison.Resolved, fingerprint)
		}
	}
	slices.Sort(comparison.Resolved)
	comparison.DriftIncreased = len(comparison.NewItems) > 0
	return comparison
}

// Without returns the stored fingerprints, less the resolved ones of a comparison.
func (b Baseline) Without(resolved []string) []string {
	return slices.DeleteFunc(slices.Clone(b.Fingerprints), func(fingerprint string) bool {
		_, found := slices.BinarySearch(resolved, fingerprint)
		return found
	})
}
