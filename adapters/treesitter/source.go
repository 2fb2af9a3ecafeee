package treesitter

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

const maxSourceSize = 4 << 20

// sourceText gives content as UTF-8 with plain line feeds, so that a file's
// fingerprint does not depend on how it was saved.
func sourceText(content []byte) (string, error) {
	if len(content) > maxSourceSize {
		return "", fmt.Errorf("it is larger than %d MiB", maxSourceSize>>20)
	}
	if bytes.Count(content, []byte{0}) > len(content)/100 {
		return "", errors.New("it is binary, not text")
	}
	text := strings.TrimPrefix(string(content), "\ufeff")
	if !utf8.ValidString(text) {
		text = fromLatin1(text)
	}
	// The grammars take a NUL, which a string may hold, for the end of the file.
	text = strings.ReplaceAll(text, "\x00", " ")
	if !strings.Contains(text, "\n") {
		return strings.ReplaceAll(text, "\r", "\n"), nil
	}
	return strings.ReplaceAll(text, "\r\n", "\n"), nil
}

// fromLatin1 keeps what is valid UTF-8, since files are often a mix.
func fromLatin1(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if size == 1 {
			r = rune(text[0])
		}
		out.WriteRune(r)
		text = text[size:]
	}
	return out.String()
}

func countLines(text string) int {
	lines := strings.Count(text, "\n")
	if text != "" && !strings.HasSuffix(text, "\n") {
		lines++
	}
	return lines
}
