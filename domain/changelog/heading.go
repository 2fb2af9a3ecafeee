package changelog

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Ranks below those of the six levels of Markdown, for lines that no markup makes a heading.
const (
	boldRank = iota + 7
	plainRank
	bulletRank

	// longestTitle keeps the patterns off paragraphs.
	longestTitle = 400
)

// heading is a title in any of the markups that changelogs use.
type heading struct {
	// The title's line is open, title and close in a row.
	open, title, close string
	// rule is the underline, and the overline too if line is not start.
	rule             string
	start, line, end int
	// rank is 1 for the top level.
	rank int
}

func (h heading) marked() bool { return h.rank < boldRank }

func (h heading) sameShape(other heading) bool {
	return h.rank == other.rank && (h.rule == "") == (other.rule == "") && (h.rule == "" || h.rule[0] == other.rule[0])
}

// titled gives the lines of a heading like this one. An underline that fitted its title fits the new one.
func (h heading) titled(title string) []string {
	lines := []string{h.open + title + h.close}
	if h.rule == "" {
		return lines
	}
	rule, width := h.rule, utf8.RuneCountInString(lines[0])
	if old := utf8.RuneCountInString(h.open + h.title + h.close); len(rule) == old || len(rule) > old && len(rule) < width {
		rule = strings.Repeat(rule[:1], max(width, 3))
	}
	if h.start < h.line {
		return []string{rule, lines[0], rule}
	}
	return append(lines, rule)
}

// scanHeadings finds the headings, and the short lines that may serve as such,
// outside blocks of code and comments.
func scanHeadings(lines []string) (found []heading) {
	fence := ""
	for at := 0; at < len(lines); at++ {
		line := bareLine(lines, at)
		content := strings.TrimLeft(line, " \t")
		switch {
		case fence != "":
			if closes(fence, content) {
				fence = ""
			}
		case closer(content) != "":
			fence = closer(content)
		case content == "" || len(line) > longestTitle || len(line)-len(content) > 1 || line[0] == '\t' || isRule(content):
		default:
			if title, ok := headingAt(lines, at); ok {
				found, at = append(found, title), title.end-1
			}
		}
	}
	return found
}

// bareLine is a line without its ending, or "" beyond the text.
func bareLine(lines []string, at int) string {
	if at < 0 || at >= len(lines) {
		return ""
	}
	return strings.TrimRight(lines[at], " \t\r\n")
}

func headingAt(lines []string, at int) (heading, bool) {
	line := bareLine(lines, at)
	content := strings.TrimSpace(line)
	marks := len(content) - len(strings.TrimLeft(content, content[:1]))
	found := heading{start: at, line: at, end: at + 1, rank: plainRank}
	switch {
	case content[0] == '#' && marks < boldRank && (marks > 1 || strings.HasPrefix(content, "# ")):
		found.rank = marks
		return found.around(line, "# \t", "# "), true
	case content[0] == '=' && marks <= 4:
		found.rank = max(4-marks, 1)
		return found.around(line, "= \t", "= "), true
	case len(content) > 4 && content[:2] == "<h" && content[2] >= '1' && content[2] <= '6' && content[3] == '>':
		found.rank, found.open, found.title = int(content[2]-'0'), content[:4], strings.TrimSuffix(content[4:], "</"+content[1:4])
		found.close = content[4+len(found.title):]
		return found, true
	case bulletOf(content) != "":
		found.rank = bulletRank
		found = found.around(line, "-*+ ", "*")
		return found, found.title != "" && strings.ContainsAny(found.title[:1], "0123456789vVUuNn[")
	case underlined(lines, at):
		found.rule, found.end = bareLine(lines, at+1), at+2
		found.rank = 1 + strings.IndexByte(underlines, found.rule[0])
		if found.rank = min(found.rank, 3); bareLine(lines, at-1) == found.rule {
			found.start--
		}
		return found.around(line, " ", ""), true
	case strings.HasPrefix(content, "**"), strings.HasPrefix(content, "__"):
		found.rank = boldRank
	}
	return found.around(line, "*_ ", "*_: "), true
}

// around takes the marks off both ends of the line.
func (h heading) around(line, opening, closing string) heading {
	rest := strings.TrimLeft(line, opening)
	h.open, h.title = line[:len(line)-len(rest)], strings.TrimRight(rest, closing)
	h.close = rest[len(h.title):]
	return h
}

// underlines are those of Markdown, then those that reStructuredText adds.
const underlines = "=-~^+*#\"'`_."

func isRule(line string) bool {
	return len(line) >= 3 && strings.Contains(underlines, line[:1]) && strings.Trim(line, line[:1]) == ""
}

func underlined(lines []string, at int) bool {
	title, rule, above := bareLine(lines, at), bareLine(lines, at+1), bareLine(lines, at-1)
	if !isRule(rule) || closer(rule) != "" && (len(rule) == 3 && len(title) > 3 || len(rule) < len(title)-2) {
		return false
	}
	return above == "" || isRule(above) || strings.ContainsAny(title[:1], "0123456789vV") || strings.ContainsAny(above[:1], "<.(")
}

// bulletOf gives the marker that starts a line, with the space after it.
func bulletOf(content string) string {
	for _, marker := range []string{"-", "*", "+", "•"} {
		if rest, found := strings.CutPrefix(content, marker); found && rest != "" && (rest[0] == ' ' || rest[0] == '\t') {
			return content[:len(content)-len(strings.TrimLeft(rest, " \t"))]
		}
	}
	return ""
}

// wordsOf gives a title's words in lower case, without their decoration.
func wordsOf(title string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(title), func(char rune) bool { return !unicode.IsLetter(char) && !unicode.IsDigit(char) }), " ")
}
