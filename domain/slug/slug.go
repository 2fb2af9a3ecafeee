// Package slug turns names into ids.
package slug

import (
	"strings"
	"unicode"
)

// Of keeps a name's ASCII letters and digits, in lower case, with one hyphen for
// each run of whitespace, underscores and hyphens between them. It may return "".
func Of(name string) string {
	var slug strings.Builder
	gap := false
	for _, char := range name {
		switch {
		case char == '_', char == '-', unicode.IsSpace(char):
			gap = slug.Len() > 0
		case char <= unicode.MaxASCII && (unicode.IsLetter(char) || unicode.IsDigit(char)):
			if gap {
				slug.WriteByte('-')
			}
			slug.WriteRune(unicode.ToLower(char))
			gap = false
		}
	}
	return slug.String()
}
