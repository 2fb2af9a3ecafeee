package changelog

import (
	"slices"
	"strings"
	"time"

	"homeboy/domain/fault"
)

// Start returns a new changelog with an empty next section and a first release.
func (d Document) Start(version string, today time.Time) Document {
	return Parse("# Changelog\n\n## "+d.label()+"\n\n"+releaseHeading(version, today)+"\n\n- Initial release\n", d.labels)
}

// WithNext returns the document with a next section, above the newest release.
func (d Document) WithNext() Document {
	if _, found := d.Next(); found {
		return d
	}
	heading := "## " + d.label()
	if strings.TrimSpace(d.Text()) == "" {
		return d.insert(0, "# Changelog", "", heading)
	}
	// Headings such as "## 1.2" are no releases, but newest first holds for them too.
	if dated, found := d.first(func(section Section) bool { return strings.ContainsAny(section.Title, "0123456789") }); found {
		return d.insertBlock(dated.Start, heading)
	}
	return d.insertBlock(d.contentEnd(0, len(d.Lines)), heading)
}

// Add appends entries to the next section, which it makes if need be, and
// returns how many were not there yet. A message of several lines becomes one line.
func (d Document) Add(kind Type, messages ...string) (Document, int, error) {
	added := 0
	for _, message := range messages {
		if message = oneLine(message); message == "" {
			return d, 0, fault.Invalid("message", "a changelog entry cannot be empty")
		}
		if slices.Contains(d.Pending(), message) {
			continue
		}
		d = d.WithNext()
		if next, found := d.Next(); found {
			d = d.addEntry(next, kind, "- "+message)
		}
		if !slices.Contains(d.Pending(), message) {
			return d, 0, fault.Invalid("changelog", "the changelog has a block of code or a comment that is never closed").Hint("Close it, then try again.")
		}
		added++
	}
	return d, added, nil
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

// addEntry inserts the lines of one entry.
func (d Document) addEntry(next Section, kind Type, lines ...string) Document {
	start, end := next.Start, next.End
	if kind != "" {
		at := slices.IndexFunc(next.subsections, func(part subsection) bool { return part.kind == kind })
		if at < 0 {
			return d.insertBlock(d.subsectionPlace(next, kind), append([]string{"### " + kind.title(), ""}, lines...)...)
		}
		if start = next.subsections[at].start; at+1 < len(next.subsections) {
			end = next.subsections[at+1].start
		}
	} else if len(next.Entries) == 0 && len(next.subsections) > 0 {
		end = next.subsections[0].start
	}
	for _, entry := range slices.Backward(next.Entries) {
		if entry.Line > start && entry.Line < end {
			return d.insert(entry.end, lines...)
		}
	}
	return d.insertBlock(d.contentEnd(start, end), lines...)
}

func (d Document) subsectionPlace(next Section, kind Type) int {
	for _, part := range next.subsections {
		if part.kind.rank() > kind.rank() {
			return part.start
		}
	}
	return d.contentEnd(next.Start, next.End)
}

// Finalize turns the next section into a release. A changelog that is already
// finalized at the version, with nothing pending, comes back unchanged.
func (d Document) Finalize(version string, today time.Time) (finalized Document, changed bool, err error) {
	if d.FinalizedAt(version) {
		return d, false, nil
	}
	next, _ := d.Next()
	if len(next.Entries) == 0 {
		return d, false, fault.Invalid("changelog", "the changelog has no entries under %q", d.label()).
			Hint("Add one with: homeboy changelog add COMPONENT MESSAGE")
	}
	if _, taken := d.first(func(section Section) bool { return section.Version == version }); taken {
		return d, false, fault.Invalid("changelog", "the changelog already has a section for %s, and further entries under %q", version, next.Title).
			Hint("Move those entries into that section, or take another version.")
	}
	lines := slices.Clone(d.Lines)
	ending := lineEnding(lines[next.Start])
	lines[next.Start] = releaseHeading(version, today) + ending
	if !d.blank(next.Start + 1) {
		lines[next.Start] += ending
	}
	return Parse(strings.Join(lines, ""), d.labels), true, nil
}

func releaseHeading(version string, today time.Time) string {
	return "## [" + version + "] - " + today.Format(time.DateOnly)
}

func (d Document) label() string {
	if len(d.labels) == 0 {
		return defaultLabel
	}
	return d.labels[0]
}
