// Package phrase words lists and numbers for messages.
package phrase

import (
	"fmt"
	"strings"
)

// FirstFew keeps a list to one line, by counting the names after the fifth.
func FirstFew(names []string) string {
	const shown = 5
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}

// Count writes a number with the form of the noun that fits it.
func Count(number int, singular, plural string) string {
	if number == 1 {
		return "1 " + singular
	}
	return fmt.Sprintf("%d %s", number, plural)
}
