package changelog

import (
	"regexp"
	"slices"
	"strings"
)

// Document is a changelog's text and what it says.
type Document struct {
	// Lines keep their endings, so that joined they are the text.
	Lines    []string
	Sections []Section
}

// Section is a "## " heading and what follows it.
type Section struct {
	Title string
	// Next marks a section for what is not released yet.
	Next bool
	// Version is set for a release, and Date if its heading has one.
	Version, Date string
	// Start is the index of the heading's line, and End is one past the last line.
	Start, End int
	Entries    []Entry
}

// Entry is one bullet. Bullets that are nested in it are not entries.
type Entry struct {
	// Text is its first line, without the marker.
	Text string
	// Subsection is the title of the "### " heading above it, if any.
	Subsection string
	// Line is an index into the document's lines.
	Line int
}

// Parse reads a changelog whose next section has one of the labels. What is in
// a fenced block of code is neither heading nor entry.
func Parse(text string, nextLabels []string) Document {
	reader := parser{
		labels:  nextLabels,
		version: regexp.MustCompile(`\d+\.\d+\.\d+(?:\.\d+)*(?:-[A-Za-z][0-9A-Za-z.-]*)?(?:\+[0-9A-Za-z.-]+)?`),
		date:    regexp.MustCompile(`\d{4}-\d{2}-\d{2}`),
	}
	lines := slices.Collect(strings.Lines(text))
	for number, line := range lines {
		reader.read(number, strings.TrimRight(line, " \t\r\n"))
		if count := len(reader.sections); count > 0 {
			reader.sections[count-1].End = number + 1
		}
	}
	return Document{Lines: lines, Sections: reader.sections}
}

// Next finds the section for what is not released yet.
func (d Document) Next() (Section, bool) {
	return d.first(func(section Section) bool { return section.Next })
}

// LatestRelease finds the first section that has a version.
func (d Document) LatestRelease() (Section, bool) {
	return d.first(func(section Section) bool { return section.Version != "" })
}

// Pending gives the text of each entry in the next section.
func (d Document) Pending() []string {
	var texts []string
	next, _ := d.Next()
	for _, entry := range next.Entries {
		texts = append(texts, entry.Text)
	}
	return texts
}

func (d Document) first(fits func(Section) bool) (Section, bool) {
	if at := slices.IndexFunc(d.Sections, fits); at >= 0 {
		return d.Sections[at], true
	}
	return Section{}, false
}

type parser struct {
	labels        []string
	version, date *regexp.Regexp

	sections   []Section
	subsection string
	// fence is what closes the open block of code, if there is one.
	fence string
	// nestedFrom is the indent from which a bullet belongs to the last entry, or 0.
	nestedFrom int
}

func (p *parser) read(number int, line string) {
	content := strings.TrimLeft(line, " \t")
	indent := len(strings.ReplaceAll(line[:len(line)-len(content)], "\t", "    "))
	switch {
	case p.fence != "":
		if strings.HasPrefix(content, p.fence) {
			p.fence = ""
		}
	case strings.HasPrefix(content, "~~~"), strings.HasPrefix(content, "```") && !strings.Contains(strings.TrimLeft(content, "`"), "`"):
		p.fence = content[:len(content)-len(strings.TrimLeft(content, content[:1]))]
	case strings.HasPrefix(line, "## "):
		p.sections, p.subsection, p.nestedFrom = append(p.sections, p.section(number, strings.TrimSpace(line[3:]))), "", 0
	case strings.HasPrefix(line, "### "):
		p.subsection, p.nestedFrom = strings.TrimSpace(line[4:]), 0
	case len(p.sections) == 0, p.nestedFrom > 0 && indent >= p.nestedFrom:
	case strings.HasPrefix(content, "- "), strings.HasPrefix(content, "* "):
		section := &p.sections[len(p.sections)-1]
		section.Entries = append(section.Entries, Entry{Text: strings.TrimSpace(content[2:]), Subsection: p.subsection, Line: number})
		p.nestedFrom = indent + 2
	}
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
