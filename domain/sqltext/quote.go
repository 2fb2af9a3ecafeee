package sqltext

import (
	"slices"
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

// IsHyphenated reports whether text is a name, or names joined by single hyphens.
func IsHyphenated(text string) bool {
	return !slices.ContainsFunc(strings.Split(text, "-"), func(part string) bool { return !IsName(part) })
}

// Spelled leaves a name bare, unless it would then read as a number or a subtraction.
func Spelled(name string) string {
	if IsName(name) && !isDigit(name[0]) && name[0] != '.' {
		return name
	}
	return Backticked(name)
}

// Equal is the test for exactly this text, in every SQL mode.
func Equal(text string) string { return "= " + exactly(text) }

// Like is the test for a pattern in which only % and _ are special, in every SQL mode.
func Like(pattern string) string {
	if !strings.Contains(pattern, `\`) {
		return "LIKE " + Literal(pattern)
	}
	return "LIKE " + exactly(strings.ReplaceAll(pattern, "!", "!!")) + " ESCAPE '!'"
}

// exactly spells a backslash by its code, since NO_BACKSLASH_ESCAPES reads a doubled one as two.
func exactly(text string) string {
	parts := strings.Split(text, `\`)
	for at, part := range parts {
		parts[at] = Literal(part)
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "CONCAT(" + strings.Join(parts, ", _ascii X'5C', ") + ")"
}
