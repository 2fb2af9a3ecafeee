package markdown

import (
	"slices"
	"strings"
)

// SetSection gives a page with body under heading, a whole line such as
// "## Routes". The section ends at the next heading that is as high, and is
// appended if it is absent. New lines end as the page's own do.
func SetSection(page, heading, body string) string {
	newline := "\n"
	if strings.Contains(page, "\r\n") {
		newline = "\r\n"
	}
	section := strings.ReplaceAll(heading+"\n\n"+strings.TrimRight(body, "\n")+"\n", "\n", newline)
	level, title := Line{Text: heading}.Heading()
	lines := Lines(page)
	start := slices.IndexFunc(lines, func(line Line) bool {
		itsLevel, itsTitle := line.Heading()
		return itsLevel > 0 && itsLevel == level && itsTitle == title
	})
	if start < 0 {
		if page = strings.TrimRight(page, "\r\n"); page != "" {
			page += newline + newline
		}
		return page + section
	}
	rest := lines[start+1:]
	if end := slices.IndexFunc(rest, func(line Line) bool {
		itsLevel, _ := line.Heading()
		return itsLevel > 0 && itsLevel <= level
	}); end >= 0 {
		section += newline + join(rest[end:])
	}
	return join(lines[:start]) + section
}

func join(lines []Line) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(line.Raw)
	}
	return text.String()
}
