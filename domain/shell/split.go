package shell

import "strings"

// Blanks are the characters that part words.
const Blanks = " \t\n"

// Split cuts text into words by a shell's quotes and backslashes. Nothing is
// expanded, and ; or | is text like any other. closed is false if a quote is left open.
func Split(text string) (words []string, closed bool) {
	for rest := skipBlanks(text); rest != ""; rest = skipBlanks(rest) {
		var word string
		if word, rest, closed = cutWord(rest); !closed {
			return nil, false
		}
		words = append(words, word)
	}
	return words, true
}

// skipBlanks also skips continued lines, which would otherwise be empty words.
func skipBlanks(text string) string {
	for continued := true; continued; {
		text, continued = strings.CutPrefix(strings.TrimLeft(text, Blanks), "\\\n")
	}
	return text
}

func cutWord(text string) (word, rest string, closed bool) {
	var (
		built strings.Builder
		quote byte
	)
	for at := 0; at < len(text); at++ {
		switch char := text[at]; {
		case quote == 0 && strings.IndexByte(Blanks, char) >= 0:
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
