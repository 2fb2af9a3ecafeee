// Package render lays out results for people: lines, fields and tables.
// Everything that passes through it is made harmless to the terminal.
//
// It measures text with lipgloss's width library but does without lipgloss,
// which at a terminal loads terminfo and may run `tmux info` before main starts.
package render

import (
	"fmt"
	"strings"
)

const indentStep = "  "

// Page collects the text of one result.
type Page struct {
	text   strings.Builder
	colour bool
	margin string
	width  int
}

// NewPage returns an empty page.
func NewPage(colour bool) *Page { return &Page{colour: colour} }

// FitTables has tables wrap to a width in columns. Zero means no limit.
func (p *Page) FitTables(width int) { p.width = width }

// String returns everything written so far.
func (p *Page) String() string { return p.text.String() }

// Line writes pieces of text side by side. With none, it writes an empty line.
func (p *Page) Line(pieces ...Text) {
	var line strings.Builder
	line.WriteString(p.margin)
	for _, piece := range pieces {
		if p.colour && piece.style != "" && piece.content != "" {
			line.WriteString("\x1b[" + string(piece.style) + "m" + piece.content + "\x1b[0m")
		} else {
			line.WriteString(piece.content)
		}
	}
	p.text.WriteString(strings.TrimRight(line.String(), " ") + "\n")
}

// Linef writes one plain line.
func (p *Page) Linef(format string, args ...any) { p.Line(Plain(fmt.Sprintf(format, args...))) }

// Heading starts a section, set off from what came before.
func (p *Page) Heading(title string) {
	if p.text.Len() > 0 {
		p.Line()
	}
	p.Line(Strong(title))
}

// Block writes text of several lines, such as a program's output.
func (p *Page) Block(content string) {
	if content == "" {
		return
	}
	for _, line := range Lines(content) {
		p.Line(Plain(line))
	}
}

// Indent moves whatever write adds one step to the right.
func (p *Page) Indent(write func()) {
	outer := p.margin
	p.margin += indentStep
	write()
	p.margin = outer
}

// Labelled writes a message, such as an error or a hint, after its label.
// Later lines of the message are indented.
func (p *Page) Labelled(label Text, message string) {
	lines := Lines(message)
	p.Line(label, Plain(" "+lines[0]))
	p.Indent(func() { p.Block(strings.Join(lines[1:], "\n")) })
}
