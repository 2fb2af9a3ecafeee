package changelog

import (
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

func (d Document) blank(line int) bool { return bareLine(d.Lines, line) == "" }

// textFrom is the first line from there on that is not blank.
func (d Document) textFrom(at int) int {
	for at < len(d.Lines) && d.blank(at) {
		at++
	}
	return at
}

// blanksAbove counts the blank lines straight before one.
func (d Document) blanksAbove(at int) (count int) {
	for at-count > 0 && d.blank(at-count-1) {
		count++
	}
	return count
}

// contentEnd is end, less the blank lines, rules, anchors and link definitions before it.
func (d Document) contentEnd(start, end int) int {
	for ; end > start; end-- {
		line := bareLine(d.Lines, end-1)
		comment := strings.HasPrefix(line, "<!--") && strings.HasSuffix(line, commentEnd)
		if line != "" && !comment && !d.is.definition.MatchString(line) && !d.is.anchor.MatchString(line) && (line != "---" || !d.blank(end-2)) {
			break
		}
	}
	return end
}

// bareLines gives lines without their endings.
func (d Document) bareLines(from, to int) (lines []string) {
	for _, line := range d.Lines[from:to] {
		lines = append(lines, strings.TrimRight(line, "\r\n"))
	}
	return lines
}

func blanks(count int) []string { return make([]string, max(count, 0)) }

// insertBlock is insert, with at least so many blank lines on each side that has a neighbour.
func (d Document) insertBlock(at, above, below int, lines ...string) Document {
	if at > 0 {
		lines = append(blanks(above-d.blanksAbove(at)), lines...)
	}
	if rest := d.textFrom(at); rest < len(d.Lines) {
		lines = append(lines, blanks(below-(rest-at))...)
	}
	return d.insert(at, lines...)
}

func (d Document) insert(at int, lines ...string) Document { return d.replace(at, at, lines...) }

// replace puts lines in place of others. They end as the nearest line does, and
// a text with no final newline stays so.
func (d Document) replace(from, to int, lines ...string) Document {
	ending := "\n"
	for _, near := range slices.Backward(d.Lines[:min(max(to, 1), len(d.Lines))]) {
		if lineEnding(near) != "" {
			ending = lineEnding(near)
			break
		}
	}
	added := strings.Join(lines, ending)
	switch {
	case len(lines) == 0:
	case to == 0 || lineEnding(d.Lines[to-1]) != "":
		added += ending
	case from == to:
		added = ending + added
	}
	return d.parse(strings.Join(slices.Concat(d.Lines[:from], []string{added}, d.Lines[to:]), ""))
}
