package corpus

import (
	"bytes"
	"maps"
	"path"
	"slices"
	"strings"

	"homeboy/domain/textfile"
)

const (
	reasonMinified  = "minified"
	reasonGenerated = "generated"
	reasonBinary    = "binary"
	reasonOversized = "larger than 2 MiB"

	maxSourceSize = 2 << 20
	// A line is minified if it is this long and has a statement every so many bytes.
	minifiedLineLength = 500
	bytesPerStatement  = 150
	// binaryWindow is how far git, too, looks for a zero byte.
	binaryWindow = 8000
	headerSize   = 1024
)

func namedMinified(file string) bool {
	suffix := path.Ext(file)
	stem := strings.TrimSuffix(file, suffix)
	return strings.HasSuffix(suffix, "js") && (strings.HasSuffix(stem, ".min") || strings.HasSuffix(stem, "-min"))
}

// screen decodes a file, and gives the reason not to fingerprint it if there is one.
func screen(raw []byte, builtIn bool) (content []byte, reason string) {
	content = raw
	if textfile.Detect(raw) != (textfile.Encoding{}) {
		text, _, err := textfile.Open(raw)
		if err != nil {
			return nil, reasonBinary
		}
		content = []byte(text)
	}
	switch {
	case bytes.IndexByte(content[:min(len(content), binaryWindow)], 0) >= 0:
		return nil, reasonBinary
	case len(content) > maxSourceSize:
		return content, reasonOversized
	case builtIn && minified(content):
		return content, reasonMinified
	}
	return content, ""
}

// minified counts only long lines of code, so that long data does not hide a file.
func minified(content []byte) bool {
	packed := 0
	for line := range bytes.Lines(content) {
		if len(line) < minifiedLineLength {
			continue
		}
		if statements := bytes.Count(line, []byte(";")) + bytes.Count(line, []byte("){")); statements*bytesPerStatement > len(line) {
			packed += len(line)
		}
	}
	return packed*2 > len(content)
}

// IsBinary reports whether what Text returned is no text.
func IsBinary(text string) bool {
	return strings.IndexByte(text[:min(len(text), binaryWindow)], 0) >= 0
}

// Unjudged gives the reason to make no finding about a file that no parser reads, or "".
func Unjudged(text string) string {
	if IsBinary(text) {
		return reasonBinary
	}
	for line := range strings.Lines(strings.ToLower(text[:min(len(text), headerSize)])) {
		line = strings.TrimSpace(line)
		inComment := strings.IndexAny(line, "/#*-;") == 0
		if inComment && (strings.Contains(line, "@generated") || strings.Contains(line, "generated") && strings.Contains(line, "do not edit")) {
			return reasonGenerated
		}
	}
	return ""
}

// words stands in for the references of a file that is not parsed.
func words(content []byte) []string {
	const longestName = 100
	seen := map[string]bool{}
	for word := range bytes.FieldsFuncSeq(content, func(letter rune) bool { return !isWordLetter(letter) }) {
		if len(word) <= longestName && word[0] > '9' && !seen[string(word)] {
			seen[string(word)] = true
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

func isWordLetter(letter rune) bool {
	return letter == '_' || letter >= '0' && letter <= '9' || letter >= 'a' && letter <= 'z' || letter >= 'A' && letter <= 'Z'
}
