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
	// A shorter name starts too many words by chance.
	shortestStem = 3
)

// Near returns up to three of the known names, nearest first: those within a few
// edits of word, those that contain it, and those that it starts with. Letter
// case does not count.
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
		distance := edits(word, lower)
		overlaps := strings.Contains(lower, word) || len(lower) >= shortestStem && strings.HasPrefix(word, lower)
		if _, repeated := distances[name]; !repeated && (distance <= tolerance || overlaps) {
			distances[name] = distance
			near = append(near, name)
		}
	}
	slices.SortFunc(near, func(a, b string) int {
		return cmp.Or(distances[a]-distances[b], strings.Compare(a, b))
	})
	return near[:min(len(near), mostOffered)]
}

// edits counts two swapped neighbours as one slip, or "wbe" would be too far from "web".
func edits(word, name string) int {
	for i := 0; len(word) == len(name) && i+1 < len(word); i++ {
		if word[i] != name[i] {
			if word[i] == name[i+1] && word[i+1] == name[i] && word[i+2:] == name[i+2:] {
				return 1
			}
			break
		}
	}
	return levenshtein.ComputeDistance(word, name)
}
