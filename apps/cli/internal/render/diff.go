package render

import "strings"

// Diff writes a unified diff in the usual colours.
func (p *Page) Diff(diff string) {
	for _, line := range Lines(diff) {
		switch {
		case strings.HasPrefix(line, "+++ "), strings.HasPrefix(line, "--- "):
			p.Line(Strong(line))
		case strings.HasPrefix(line, "+"):
			p.Line(Good(line))
		case strings.HasPrefix(line, "-"):
			p.Line(Bad(line))
		case strings.HasPrefix(line, "@@"):
			p.Line(Dim(line))
		default:
			p.Line(Plain(line))
		}
	}
}
