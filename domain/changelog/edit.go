package changelog

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"homeboy/domain/fault"
)

// note is an entry that is yet to be written.
type note struct {
	kind Type
	// text is the first line, and more the others, indented from the bullet.
	text string
	more []string
	// prefix named its type in the changelog that it comes from.
	prefix string
}

// Start returns a new changelog with an empty next section and a first release.
func (d Document) Start(version string, today time.Time) Document {
	return d.parse("# Changelog\n\n## " + d.label() + "\n\n## " + standardTitle(version, today) + "\n\n- Initial release\n")
}

// WithNext returns the document with a next section, beside the newest release.
func (d Document) WithNext() Document {
	if _, found := d.Next(); found {
		return d
	}
	if strings.TrimSpace(d.Text()) == "" {
		return d.insert(0, "# Changelog", "", "## "+d.label())
	}
	newest, released := d.LatestRelease()
	if !released {
		lines := d.freshHeading().titled(d.label())
		// Headings such as "## 2024" are no releases, but newest first holds for them too.
		if dated, found := d.first(func(section Section) bool { return strings.ContainsAny(section.Title, "0123456789") }); found {
			return d.insertBlock(dated.Start, 1, 1, lines...)
		}
		return d.insertBlock(d.contentEnd(max(d.from, 1), d.to), 1, 1, lines...)
	}
	shape := newest.heading
	if shape.close == "" && !shape.marked() && shape.rule == "" {
		shape.close = strings.TrimSpace(shape.open[len(bulletOf(shape.open)):]) // The bold ended after the version.
	}
	lines, gap := shape.titled(d.label()), d.habits().aboveSection
	if d.oldestFirst {
		return d.insertBlock(d.contentEnd(newest.bodyStart(), newest.End), gap, 1, lines...)
	}
	if d.top(newest) == d.from {
		return d.insertBlock(d.from, 0, gap, lines...)
	}
	return d.insertBlock(d.top(newest), min(gap, 1), gap, lines...)
}

// Add appends entries to the next section, which it makes if need be, and
// returns how many were not there yet. A message of several lines becomes one line.
func (d Document) Add(kind Type, messages ...string) (Document, int, error) {
	notes := make([]note, len(messages))
	for at, message := range messages {
		if notes[at] = (note{kind: kind, text: oneLine(message)}); notes[at].text == "" {
			return d, 0, fault.Invalid("message", "a changelog entry cannot be empty")
		}
		// Only the file will remember that this is an entry.
		if d.misreads(notes[at].text) {
			notes[at].text = `"` + notes[at].text + `"`
		}
	}
	// A type that was asked for is shown, even in a file that names none.
	style := d.habits()
	if newest, _ := d.LatestRelease(); kind != "" && !style.grouped && !style.prefixed {
		style.grouped = strings.HasPrefix(newest.heading.open, "#")
		style.prefixed = !style.grouped
	}
	return d.add(style, notes)
}

// misreads reports whether a bullet with this text reads as no entry, before or after its release, as "todo" does.
func (d Document) misreads(text string) bool {
	probe := dialect{is: d.is}.parse("## " + defaultLabel + "\n- " + text + "\n## 1.0.0\n- " + text)
	return len(entriesOf(probe.Sections)) < 2
}

// hearing gives the document that reads each of the notes as an entry.
func (d Document) hearing(notes []note) Document {
	said := slices.Clip(d.said)
	for _, entry := range notes {
		if d.misreads(entry.text) {
			said = append(said, entry.text)
		}
	}
	if len(said) == len(d.said) {
		return d
	}
	d.said = said
	return d.parse(d.Text())
}

func oneLine(message string) string {
	var parts []string
	for _, line := range splitLines(message) {
		if line = strings.TrimSpace(line); line != "" {
			parts = append(parts, line)
		}
	}
	return strings.Join(parts, " ")
}

// add writes all the notes of a type at once, since each edit reads the text anew.
func (d Document) add(style habits, notes []note) (Document, int, error) {
	d = d.hearing(notes)
	before, added := len(d.Pending()), 0
	known, groups := map[string]bool{}, map[Type][]note{}
	for _, text := range d.Pending() {
		known[text] = true
	}
	for _, entry := range notes {
		text, group := style.written(entry)
		if known[text] || known[entry.text] {
			continue
		}
		known[text], groups[group] = true, append(groups[group], note{text: text, more: entry.more})
		added++
	}
	for _, kind := range append([]string{""}, TypeNames()...) {
		if len(groups[Type(kind)]) > 0 {
			d = d.WithNext().addEntries(style, Type(kind), groups[Type(kind)])
		}
	}
	if next, _ := d.Next(); len(next.Entries) < before+added {
		return d, 0, d.unreadFault()
	}
	return d, added, nil
}

// unreadFault says why entries that were written do not read as such.
func (d Document) unreadFault() error {
	fence := ""
	for _, line := range d.Lines {
		if line = strings.TrimSpace(line); fence == "" {
			fence = closer(line)
		} else if closes(fence, line) {
			fence = ""
		}
	}
	if fence != "" {
		return fault.Invalid("changelog", "the changelog has a block of code or a comment that is never closed").Hint("Close it, then try again.")
	}
	return fault.Invalid("changelog", "a new entry would not read as one under %q in this changelog", d.label()).
		Hint("Write the entries there by hand, in other words, then try again.")
}

func bulleted(bullet string, notes []note) (lines []string) {
	for _, entry := range notes {
		lines = append(lines, bullet+entry.text)
		for _, line := range entry.more {
			lines = append(lines, strings.TrimRight(margin(bullet)+line, " \t"))
		}
	}
	return lines
}

func margin(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }

// written gives a note's text in this changelog, and the type of its subsection if it gets one.
func (h habits) written(entry note) (string, Type) {
	switch {
	case h.grouped:
		return entry.text, entry.kind
	case h.prefixed && entry.kind != "":
		return h.prefixFor(entry.kind) + entry.text, ""
	}
	return entry.prefix + entry.text, ""
}

func (d Document) addEntries(style habits, kind Type, notes []note) Document {
	next, found := d.Next()
	if !found {
		return d
	}
	lines := bulleted(style.bullet, notes)
	start, end, gap := next.bodyStart(), next.End, style.belowHeading
	if kind != "" {
		title, kind := style.subsectionFor(kind, next.heading)
		at := slices.IndexFunc(next.subsections, func(part subsection) bool { return typeOf(part.title) == kind })
		if at < 0 {
			at = slices.IndexFunc(next.subsections, func(part subsection) bool {
				return takes(part.title, kind) || style.lumped && part.title == style.subsections[0].title
			})
		}
		if at < 0 {
			return d.addSubsection(style, next, kind, slices.Concat(title, blanks(style.belowSubsection), lines))
		}
		if start, gap = next.subsections[at].end, style.belowSubsection; at+1 < len(next.subsections) {
			end = next.subsections[at+1].start
		}
	} else if len(next.Entries) == 0 && len(next.subsections) > 0 {
		end = next.subsections[0].start
	}
	for _, entry := range slices.Backward(next.Entries) {
		if entry.Line >= start && entry.Line < end {
			return d.insert(entry.end, bulleted(entry.marker, notes)...)
		}
	}
	at := d.contentEnd(start, end)
	if slices.Contains(next.placeholders, at-1) && d.isBullet(at-1) {
		gap = 0
	} else if at > start {
		gap = 1
	}
	return d.insertBlock(at, gap, min(style.aboveSection, 1), lines...)
}

func (d Document) isBullet(line int) bool {
	return bulletOf(strings.TrimSpace(d.Lines[line])+" ") != ""
}

func (d Document) addSubsection(style habits, next Section, kind Type, lines []string) Document {
	at, above, below := d.contentEnd(next.bodyStart(), next.End), style.aboveSubsection, min(style.aboveSection, 1)
	if later := slices.IndexFunc(next.subsections, func(part subsection) bool { return part.kind.rank() > kind.rank() }); later >= 0 {
		at, below = next.subsections[later].start, style.aboveSubsection
	}
	if at-d.blanksAbove(at) == next.bodyStart() {
		above = style.belowHeading
	}
	return d.insertBlock(at, above, below, lines...)
}

// notesOf gives a section's entries, to be written into another.
func (d Document) notesOf(section Section) []note {
	notes, prefixed := make([]note, len(section.Entries)), d.habits().prefixed
	for at, entry := range section.Entries {
		notes[at] = note{kind: kindOf(entry.Subsection), text: entry.Text}
		if start, found := d.prefixOf(entry.Text); found && prefixed {
			notes[at] = note{kind: start.kind, text: entry.Text[len(start.text):], prefix: start.text}
		}
		for _, line := range d.bareLines(entry.Line+1, entry.end) {
			notes[at].more = append(notes[at].more, strings.TrimPrefix(line, margin(entry.marker)))
		}
	}
	return notes
}

func (d Document) label() string { return cmp.Or(cmp.Or(d.labels...), defaultLabel) }
