// Package suggest finds what a mistyped name may have meant.
package suggest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	mostOffered = 3
	// A longer word is no slip of the fingers, and would be slow to compare.
	longestWord = 256
)

// Near returns up to three of the known names, nearest first: those within a few
// edits of word, and those that contain it. Letter case does not count.
func Near(word string, known []string) []string {
	if word == "" || len(word) > longestWord {
		return nil
	}
	word = strings.ToLower(word)
	tolerance := min(len(word)/2, 3)
	distances := map[string]int{}
	var near []string
	for _, name := range known {
		lower := strings.ToLower(name)
		distance := levenshtein.ComputeDistance(word, lower)
		if _, repeated := distances[name]; !repeated && (distance <= tolerance || strings.Contains(lower, word)) {
			distances[name] = distance
			near = append(near, name)
		}
	}
	slices.SortFunc(near, func(a, b string) int {
		return cmp.Or(distances[a]-distances[b], strings.Compare(a, b))
	})
	return near[:min(len(near), mostOffered)]
}
