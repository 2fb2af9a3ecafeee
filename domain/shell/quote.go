// Package shell writes text so that a POSIX shell reads it back unchanged.
package shell

import "strings"

// Quote returns text as one shell word, quoted only if it needs to be.
func Quote(text string) string {
	if text != "" && strings.Trim(text, plainCharacters) == "" {
		return text
	}
	return "'" + InSingleQuotes(text) + "'"
}

const plainCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:@%"

// Join returns a line that has one shell word for each of words.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Quote(word)
	}
	return strings.Join(quoted, " ")
}

// InSingleQuotes escapes text for a place between single quotes.
func InSingleQuotes(text string) string {
	return strings.ReplaceAll(text, "'", `'\''`)
}

// InDoubleQuotes escapes text for a place between double quotes.
func InDoubleQuotes(text string) string {
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, `$`, `\$`, "`", "\\`").Replace(text)
}
