// Package unified writes the difference between two texts as a unified diff.
package unified

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff"
)

// maxSize is the most text that is compared line by line.
const maxSize = 4 << 20

// Diff returns a unified diff, or one line for content that is binary or too large.
func Diff(oldName, newName, before, after string) string {
	switch both := before + after; {
	case before == after:
		return ""
	case strings.ContainsRune(both, 0):
		return fmt.Sprintf("Binary files %s and %s differ\n", oldName, newName)
	case len(both) > 2*maxSize:
		return fmt.Sprintf("Files %s and %s differ, and are too large to compare\n", oldName, newName)
	case !utf8.ValidString(both):
		before, after = strings.ToValidUTF8(before, "\uFFFD"), strings.ToValidUTF8(after, "\uFFFD")
	}
	return udiff.Unified(oldName, newName, before, after)
}
