package changelog

import (
	"regexp"
	"slices"
	"strings"
)

// Text is the whole changelog.
func (d Document) Text() string { return strings.Join(d.Lines, "") }

// splitLines cuts after each LF, CRLF and lone CR.
func splitLines(text string) (lines []string) {
	for text != "" {
		end := strings.IndexAny(text, "\r\n") + 1
		if end == 0 {
			end = len(text)
		} else if strings.HasPrefix(text[end-1:], "\r\n") {
			end++
		}
		lines, text = append(lines, text[:end]), text[end:]
	}
	return lines
}

func lineEnding(line string) string { return line[len(strings.TrimRight(line, "\r\n")):] }

func (d Document) blank(line int) bool { return strings.TrimSpace(d.Lines[line]) == "" }

// contentEnd is end, less the blank lines, rules and link definitions before it.
func (d Document) contentEnd(start, end int) int {
	trailer := regexp.MustCompile(`^(?:\[[^\]]+\]:\s.*|<a (?:name|id)=.*)?\s*$`)
	for end > start+1 && (trailer.MatchString(d.Lines[end-1]) || strings.TrimSpace(d.Lines[end-1]) == "---" && d.blank(end-2)) {
		end--
	}
	return end
}

// insertBlock is insert, with a blank line on each side that has a neighbour.
func (d Document) insertBlock(at int, lines ...string) Document {
	if at > 0 && !d.blank(at-1) {
		lines = append([]string{""}, lines...)
	}
	if at < len(d.Lines) && !d.blank(at) {
		lines = append(lines, "")
	}
	return d.insert(at, lines...)
}

// insert puts lines before the one at an index. They end as the nearest line
// does, and a text with no final newline stays so.
func (d Document) insert(at int, lines ...string) Document {
	ending := "\n"
	for _, near := range slices.Backward(d.Lines[:min(max(at, 1), len(d.Lines))]) {
		if lineEnding(near) != "" {
			ending = lineEnding(near)
			break
		}
	}
	added := strings.Join(lines, ending)
	if at > 0 && lineEnding(d.Lines[at-1]) == "" {
		added = ending + added
	} else {
		added += ending
	}
	return Parse(strings.Join(slices.Concat(d.Lines[:at], []string{added}, d.Lines[at:]), ""), d.labels)
}
