// Package phrase words lists, numbers and titles for messages.
package phrase

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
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

// Title turns first-steps or first_steps into First Steps.
func Title(name string) string {
	words := strings.FieldsFunc(name, func(letter rune) bool { return strings.ContainsRune("-_ ", letter) })
	for i, word := range words {
		first, size := utf8.DecodeRuneInString(word)
		words[i] = string(unicode.ToUpper(first)) + word[size:]
	}
	return strings.Join(words, " ")
}
