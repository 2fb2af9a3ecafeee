package shell

import (
	"strings"
	"unicode/utf8"
)

// Braces writes words as one bash word that expands to them: a lone word as it
// is, and several as {a,b}. It escapes with backslashes, so that a plain path
// stays plain. No word may be empty.
func Braces(words []string) string {
	escaped := make([]string, len(words))
	for i, word := range words {
		escaped[i] = backslashed(word)
	}
	if len(words) == 1 {
		return escaped[0]
	}
	return "{" + strings.Join(escaped, ",") + "}"
}

func backslashed(word string) string {
	var out strings.Builder
	for _, char := range []byte(word) {
		switch {
		case char == '\n':
			out.WriteString("'\n'") // After a backslash it would vanish.
		case char < utf8.RuneSelf && strings.IndexByte(" \t\r!\"#$&'()*,;<>?[\\]^`{|}~", char) >= 0:
			out.Write([]byte{'\\', char})
		default:
			out.WriteByte(char)
		}
	}
	return out.String()
}
