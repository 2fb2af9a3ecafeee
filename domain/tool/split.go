package tool

import (
	"strings"

	"homeboy/domain/fault"
)

const blanks = " \t\n"

// splitLone splits a lone argument that has spaces, by a shell's quotes and
// backslashes. Nothing is expanded, and ; or | is text like any other.
func splitLone(args []string) ([]string, error) {
	if len(args) != 1 || !strings.ContainsAny(args[0], blanks) {
		return args, nil
	}
	var words []string
	for rest := strings.TrimLeft(args[0], blanks); rest != ""; rest = strings.TrimLeft(rest, blanks) {
		word, after, closed := cutWord(rest)
		if !closed {
			return nil, fault.Invalid("args", "cannot split %q into words: a quote is not closed", args[0]).
				Hint("Close it, or give each word as an argument of its own.")
		}
		words, rest = append(words, word), after
	}
	return words, nil
}

func cutWord(text string) (word, rest string, closed bool) {
	var (
		built strings.Builder
		quote byte
	)
	for at := 0; at < len(text); at++ {
		switch char := text[at]; {
		case quote == 0 && strings.IndexByte(blanks, char) >= 0:
			return built.String(), text[at:], true
		case quote == 0 && (char == '\'' || char == '"'):
			quote = char
		case quote != 0 && char == quote:
			quote = 0
		case char == '\\' && at+1 < len(text) && escapes(quote, text[at+1]):
			if at++; text[at] != '\n' {
				built.WriteByte(text[at])
			}
		default:
			built.WriteByte(char)
		}
	}
	return built.String(), "", quote == 0
}

func escapes(quote, next byte) bool {
	return quote == 0 || quote == '"' && strings.IndexByte("$`\"\\\n", next) >= 0
}
