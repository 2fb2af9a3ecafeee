package changelog

import "slices"

// Document is a changelog's text and what it says.
type Document struct {
	// Lines keep their endings, so that joined they are the text.
	Lines    []string
	Sections []Section

	dialect
	// within is the heading of a readme's section for changes, and from and to are its lines.
	within      heading
	from, to    int
	oldestFirst bool
}

// dialect is what reading a changelog takes besides its text.
type dialect struct {
	// labels are the titles of the next section, starting with the one to write.
	labels []string
	// readme is true if the changes are only one section of the file, and
	// plainText if HTML means nothing in it.
	readme, plainText bool
	// released is the component's version, if that is known.
	released string
	// owner is the component's id, if that is known.
	owner string
	// said are entries just added that would otherwise read as something else, such as a placeholder.
	said []string
	is   *patterns
}

// Section is a heading at the level of the releases, and what follows it.
type Section struct {
	Title string
	// Next marks a section for what is not released yet.
	Next bool
	// Version is set for a release, and Date if it has one, as it is written.
	Version, Date string
	// Start is the index of the heading's line, and End is one past the last line.
	Start, End int
	Entries    []Entry

	heading heading
	// planned is the version in the title of a next section.
	planned string
	// stamp is the line under the heading that gives the date or stands for it, or 0.
	stamp        int
	subsections  []subsection
	placeholders []int
}

// subsection is a heading inside a section. One that names no type has the zero kind.
type subsection struct {
	heading

	kind Type
}

// Entry is one bullet. Bullets that are nested in it are not entries.
type Entry struct {
	// Text is its first line, without the marker.
	Text string
	// Subsection is the title of the heading above it, if any.
	Subsection string
	// Line is an index into the document's lines.
	Line int

	// marker is all that comes before the text, and end is one past the entry's last line.
	marker string
	end    int
}

// Parse reads a changelog whose next section has one of the labels, or a usual
// title. What is in a fenced block of code or an HTML comment is neither heading nor entry.
func Parse(text string, nextLabels []string) Document { return dialect{labels: nextLabels}.parse(text) }

func (t dialect) parse(text string) Document {
	if t.is == nil {
		t.is = compilePatterns()
	}
	d := Document{Lines: splitLines(text), dialect: t}
	others := d.outline(d.narrow(scanHeadings(d.Lines)))
	for at := range d.Sections {
		(&parser{document: &d, section: &d.Sections[at], headings: others}).readSection()
	}
	d.settleOrder()
	return d
}

// Next finds the section for what is not released yet. Of several, it is the first with entries.
func (d Document) Next() (Section, bool) {
	if next, found := d.first(func(section Section) bool { return section.Next && len(section.Entries) > 0 }); found {
		return next, true
	}
	if next, found := d.first(func(section Section) bool { return section.planned != "" }); found {
		return next, true
	}
	return d.first(func(section Section) bool { return section.Next })
}

// LatestRelease finds the newest section that has a version.
func (d Document) LatestRelease() (Section, bool) {
	if releases := d.releases(); len(releases) > 0 {
		return releases[0], true
	}
	return Section{}, false
}

// releases lists the sections that have a version, newest first.
func (d Document) releases() []Section {
	releases := slices.DeleteFunc(slices.Clone(d.Sections), func(section Section) bool { return section.Version == "" })
	if d.oldestFirst {
		slices.Reverse(releases)
	}
	return releases
}

func (d Document) release(number string) (Section, bool) {
	return d.first(func(section Section) bool { return sameVersion(section.Version, number) })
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
