package sqltext

import (
	"strings"
	"unicode"
)

// Literal quotes text as a string that ends in the same place in every SQL mode.
func Literal(text string) string {
	return "'" + strings.NewReplacer(`'`, `''`, `\`, `\\`).Replace(text) + "'"
}

// IsName reports whether text has only letters, digits, _, $ and dots, and so
// can go into a statement bare.
func IsName(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_$.", r)
	})
}

// Backticked quotes each part of a dotted name, so that it may be a reserved word.
func Backticked(name string) string {
	return "`" + strings.NewReplacer("`", "``", ".", "`.`").Replace(name) + "`"
}
