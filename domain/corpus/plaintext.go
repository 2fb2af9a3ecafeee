package corpus

import (
	"strings"

	"homeboy/ports"
)

const ignoreMarker = "homeboy:ignore"

// Ignores lists the ignore comments of any file of the tree. In a file that no
// built-in parser reads, the marker counts wherever it stands.
func (c *Corpus) Ignores(file string) []ports.Ignore {
	if known := c.File(file); known != nil {
		return known.Ignores
	}
	// A folder or an unreadable file has no comments, which leaves its findings standing.
	text, _ := c.Text(file)
	return plainIgnores(text)
}

func plainIgnores(text string) (ignores []ports.Ignore) {
	if !strings.Contains(text, ignoreMarker) {
		return nil
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		before, after, found := strings.Cut(line, ignoreMarker)
		if !found {
			continue
		}
		ignore := ports.Ignore{Line: i + 1, Target: i + 1, Kinds: kindWords(after)}
		if !strings.ContainsFunc(before, isWordLetter) {
			ignore.Target = nextLineOfCode(lines, i+1)
		}
		ignores = append(ignores, ignore)
	}
	return ignores
}

// kindWords reads "a, b and a reason" as a and b.
func kindWords(text string) (kinds []string) {
	for part := range strings.SplitSeq(text, ",") {
		part = strings.TrimSpace(part)
		end := strings.IndexFunc(part, func(letter rune) bool { return !isWordLetter(letter) })
		if end >= 0 {
			return append(kinds, part[:end])
		}
		kinds = append(kinds, part)
	}
	return kinds
}

func nextLineOfCode(lines []string, from int) int {
	for i := from; i < len(lines); i++ {
		if strings.TrimSpace(lines[i]) != "" && !strings.Contains(lines[i], ignoreMarker) {
			return i + 1
		}
	}
	return 0
}

// plainComments finds the whole-line comments of a language that only a script knows.
func plainComments(text string) (comments []ports.Comment) {
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		for _, opener := range []string{"//", "#", "--", "/*"} {
			// What a doc comment or a shebang adds to the opener is no letter.
			rest, ok := strings.CutPrefix(line, opener)
			if rest = strings.TrimSpace(strings.TrimSuffix(rest, "*/")); ok && strings.IndexFunc(rest, isWordLetter) == 0 {
				comments = append(comments, ports.Comment{Text: strings.ToValidUTF8(rest, "\uFFFD"), Line: i + 1})
			}
		}
	}
	return comments
}

// CountLines counts the lines of a text, with a last one that has no line end.
func CountLines(text string) int {
	if text == "" {
		return 0
	}
	return strings.Count(strings.TrimSuffix(text, "\n"), "\n") + 1
}
