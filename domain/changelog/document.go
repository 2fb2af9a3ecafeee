package changelog

import (
	"regexp"
	"slices"
	"strings"
)

// versionPattern takes a numeric suffix only if it is too short to start a date.
const versionPattern = `\d+\.\d+\.\d+(?:\.\d+)*(?:-(?:[A-Za-z][0-9A-Za-z.-]*|\d{1,3}\b(?:\.[0-9A-Za-z]+)*))?(?:\+[0-9A-Za-z.-]+)?`

// Document is a changelog's text and what it says.
type Document struct {
	// Lines keep their endings, so that joined they are the text.
	Lines    []string
	Sections []Section

	// labels are the titles of the next section, starting with the one to write.
	labels []string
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

	subsections []subsection
}

// subsection is a "### " heading. One that names no type has the zero kind.
type subsection struct {
	kind  Type
	start int
}

// Entry is one bullet. Bullets that are nested in it are not entries.
type Entry struct {
	// Text is its first line, without the marker.
	Text string
	// Subsection is the title of the "### " heading above it, if any.
	Subsection string
	// Line is an index into the document's lines.
	Line int

	// end is one past the last line that belongs to it.
	end int
}

// Parse reads a changelog whose next section has one of the labels. What is in
// a fenced block of code or an HTML comment is neither heading nor entry.
func Parse(text string, nextLabels []string) Document {
	reader := parser{
		labels:  nextLabels,
		version: regexp.MustCompile(versionPattern),
		date:    regexp.MustCompile(`\d{4}-\d{2}-\d{2}`),
	}
	lines := splitLines(text)
	for number, line := range lines {
		reader.read(number, strings.TrimRight(line, " \t\r\n"))
		if count := len(reader.sections); count > 0 {
			reader.sections[count-1].End = number + 1
		}
	}
	return Document{Lines: lines, Sections: reader.sections, labels: nextLabels}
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
