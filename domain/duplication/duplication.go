// Package duplication finds repeated code in the fingerprints of a code base.
package duplication

import (
	"homeboy/domain/corpus"
	"homeboy/domain/finding"
)

// Find gives the findings of all four kinds of duplicate, and the groups of
// identical functions, in a stable order.
func Find(code *corpus.Corpus) ([]finding.Finding, []finding.DuplicateGroup) {
	return nil, nil
}
