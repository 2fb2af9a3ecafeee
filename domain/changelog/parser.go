package changelog

import (
	"regexp"
	"slices"
	"strings"
)

type parser struct {
	labels        []string
	version, date *regexp.Regexp

	sections   []Section
	subsection string
	// fence is what closes the open block of code, if there is one.
	fence string
	// nestedFrom is the indent from which a bullet belongs to the last entry, or 0.
	nestedFrom int
	// blockInEntry is true if the open block belongs to the last entry.
	blockInEntry bool
}

func (p *parser) read(number int, line string) {
	content := strings.TrimLeft(line, " \t")
	indent := len(strings.ReplaceAll(line[:len(line)-len(content)], "\t", "    "))
	nested := p.nestedFrom > 0 && indent >= p.nestedFrom
	switch {
	case p.fence != "":
		p.readBlock(number, content)
	case closer(content) != "":
		p.fence, p.blockInEntry = closer(content), nested || p.follows(number)
	case strings.HasPrefix(line, "## "):
		p.sections, p.subsection, p.nestedFrom = append(p.sections, p.section(number, strings.TrimSpace(line[3:]))), "", 0
	case len(p.sections) == 0, content == "":
	case nested:
		p.lastEntry().end = number + 1
	default:
		p.readBody(number, content, indent)
	}
}

const commentEnd = "-->"

// closer is what ends the block that a line opens, or "" if it opens none.
func closer(content string) string {
	switch {
	case strings.HasPrefix(content, "<!--") && !strings.Contains(content, commentEnd):
		return commentEnd
	case strings.HasPrefix(content, "~~~"), strings.HasPrefix(content, "```") && !strings.Contains(strings.TrimLeft(content, "`"), "`"):
		return content[:len(content)-len(strings.TrimLeft(content, content[:1]))]
	}
	return ""
}

func (p *parser) readBlock(number int, content string) {
	if p.blockInEntry {
		p.lastEntry().end = number + 1
	}
	if p.fence == commentEnd && strings.Contains(content, commentEnd) || strings.HasPrefix(content, p.fence) && strings.Trim(content, p.fence[:1]) == "" {
		p.fence = ""
	}
}

func (p *parser) readBody(number int, content string, indent int) {
	section := &p.sections[len(p.sections)-1]
	switch {
	case strings.HasPrefix(content, "### "):
		p.subsection, p.nestedFrom = strings.TrimSpace(content[4:]), 0
		section.subsections = append(section.subsections, subsection{kind: typeOf(p.subsection), start: number})
	case content == "* * *", content == "- - -": // Rules.
	case strings.HasPrefix(content, "- "), strings.HasPrefix(content, "* "):
		section.Entries = append(section.Entries, Entry{Text: strings.TrimSpace(content[2:]), Subsection: p.subsection, Line: number, end: number + 1})
		p.nestedFrom = indent + 2
	case p.follows(number) && !strings.ContainsAny(content[:1], "#<-") && !strings.Contains(content, "]: "):
		p.lastEntry().end = number + 1 // A wrapped line that is not indented.
	}
}

// follows reports whether a line comes straight after an entry.
func (p *parser) follows(number int) bool { return p.nestedFrom > 0 && p.lastEntry().end == number }

func (p *parser) lastEntry() *Entry {
	entries := p.sections[len(p.sections)-1].Entries
	return &entries[len(entries)-1]
}

func (p *parser) section(number int, title string) Section {
	section := Section{Title: title, Start: number}
	// A link's address often holds versions, which are not the heading's.
	name, _, _ := strings.Cut(title, "](")
	section.Next = slices.ContainsFunc(p.labels, func(label string) bool { return strings.EqualFold(bare(label), bare(name)) })
	if !section.Next {
		section.Version, section.Date = p.version.FindString(name), p.date.FindString(title)
	}
	return section
}

func bare(title string) string { return strings.Trim(title, "[] \t") }
