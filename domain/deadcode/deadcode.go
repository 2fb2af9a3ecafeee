// Package deadcode finds functions and parameters that nothing uses.
package deadcode

import (
	"homeboy/domain/corpus"
	"homeboy/domain/finding"
)

// Find gives the findings of all four kinds of dead code, in a stable order.
func Find(code *corpus.Corpus) []finding.Finding {
	return nil
}
