// Package markdown reads the outline of a page: its fenced code and its
// headings. It keeps every byte, so that a page can be edited in place.
package markdown

import "strings"

const (
	shortestFence  = 3
	deepestHeading = 6
)

// Line is one line of a page.
type Line struct {
	// Raw has its line ending, and Text does not.
	Raw, Text string
	// Fenced is true of a block of code and of the marks around it.
	Fenced bool
	// Opens is true of a block's first mark, and Language is the word after it.
	Opens    bool
	Language string
}

// Lines splits a page. A fence that never closes runs to the end.
func Lines(page string) []Line {
	var lines []Line
	var open string
	for raw := range strings.Lines(page) {
		line := Line{Raw: raw, Text: strings.TrimRight(raw, "\r\n"), Fenced: open != ""}
		switch mark, info := fence(line.Text, open == ""); {
		case mark == "":
		case open == "":
			open, line.Fenced, line.Opens = mark, true, true
			line.Language = strings.ToLower(info[:strings.IndexAny(info+" ", " ,{")])
		case info == "" && strings.HasPrefix(mark, open):
			open = ""
		}
		lines = append(lines, line)
	}
	return lines
}

// fence finds a line's mark, even in a quotation. One that opens may follow a bullet.
func fence(text string, opening bool) (mark, info string) {
	text = strings.TrimLeft(text, " \t>")
	if opening {
		text = strings.TrimLeft(text, " -*+.)0123456789")
	}
	if text == "" || text[0] != '`' && text[0] != '~' {
		return "", ""
	}
	info = strings.TrimLeft(text, text[:1])
	mark = text[:len(text)-len(info)]
	if len(mark) < shortestFence || mark[0] == '`' && strings.Contains(info, "`") {
		return "", ""
	}
	return mark, strings.TrimSpace(info)
}

// Heading gives the level and title of a line that starts with #. Any other has level 0.
func (l Line) Heading() (level int, title string) {
	text := strings.TrimPrefix(strings.TrimPrefix(strings.TrimPrefix(l.Text, " "), " "), " ")
	rest := strings.TrimLeft(text, "#")
	level = len(text) - len(rest)
	if l.Fenced || level == 0 || level > deepestHeading || rest != "" && rest[0] != ' ' && rest[0] != '\t' {
		return 0, ""
	}
	return level, strings.TrimSpace(rest)
}

// Spans gives the text of each piece of inline code.
func (l Line) Spans() []string {
	var spans []string
	var open string
	start := 0
	for at := 0; at < len(l.Text); at++ {
		if l.Text[at] != '`' {
			continue
		}
		end := len(l.Text) - len(strings.TrimLeft(l.Text[at:], "`"))
		switch run := l.Text[at:end]; open {
		case "":
			open, start = run, end
		case run:
			open, spans = "", append(spans, strings.TrimSpace(l.Text[start:at]))
		}
		at = end
	}
	return spans
}

// Code writes any text as inline code, on one line.
func Code(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if !strings.Contains(text, "`") {
		return "`" + text + "`"
	}
	mark := "``"
	for strings.Contains(text, mark) {
		mark += "`"
	}
	return mark + " " + text + " " + mark
}
