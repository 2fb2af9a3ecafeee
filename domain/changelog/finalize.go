package changelog

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/version"
)

// Release is what a changelog says of a new version.
type Release struct {
	Version string
	Day     time.Time
	// Tag and PreviousTag go into links. Without them, the earlier links give their form.
	Tag, PreviousTag string
}

// Finalize turns the next section into a release. A changelog that is already
// finalized at the version, with nothing pending, comes back unchanged.
func (d Document) Finalize(version string, today time.Time) (finalized Document, changed bool, err error) {
	if d.FinalizedAt(version) {
		return d, false, nil
	}
	release := Release{Version: version, Day: today}
	finalized, err = d.finalize(release, d.standingNext(release, nil))
	return finalized, err == nil, err
}

// standingNext gives the lines of the next section that the file evidently keeps
// between releases: it is there while empty, it has a link, or it was kept the last time.
func (d Document) standingNext(release Release, keptBefore []string) []string {
	next, found := d.Next()
	if !found || next.planned != "" {
		return nil
	}
	body := d.template(next)
	link, _ := d.definitions()
	switch {
	case d.vacant(next) && (d.habits().learnt || next.Title != d.label()):
		body = d.body(next)
	case keptBefore != nil && d.habits().learnt:
		if len(keptBefore) > 0 {
			body = keptBefore
		}
	case link.label == "" && !strings.Contains(next.Title, "](") && len(next.placeholders) == 0:
		return nil
	}
	lines := d.bareLines(next.Start, next.bodyStart())
	lines[next.heading.line-next.Start] = d.sinceRelease(lines[next.heading.line-next.Start], release)
	return append(lines, body...)
}

// body gives a section's lines below its heading, and is never nil.
func (d Document) body(section Section) []string {
	return append([]string{}, d.bareLines(section.bodyStart(), d.contentEnd(section.bodyStart(), section.End))...)
}

// template gives the placeholders that are left in a section, with its subsections' headings.
func (d Document) template(section Section) (lines []string) {
	if len(section.placeholders) == 0 {
		return nil
	}
	kept := slices.Clone(section.placeholders)
	for _, part := range section.subsections {
		for at := part.start; at < part.end; at++ {
			kept = append(kept, at)
		}
	}
	slices.Sort(kept)
	for _, at := range kept {
		lines = append(append(lines, blanks(d.blanksAbove(at))...), d.bareLines(at, at+1)...)
	}
	return lines
}

// vacant reports whether a section has nothing but headings, comments and placeholders.
func (d Document) vacant(section Section) bool {
	fence := ""
	for at := section.bodyStart(); at < d.contentEnd(section.bodyStart(), section.End); at++ {
		line := strings.TrimSpace(d.Lines[at])
		switch {
		case fence != "":
			if closes(fence, line) {
				fence = ""
			}
		case strings.HasPrefix(line, "<!--"):
			fence = closer(line)
		case line != "" && !slices.Contains(section.placeholders, at) &&
			!slices.ContainsFunc(section.subsections, func(part subsection) bool { return at >= part.start && at < part.end }):
			return false
		}
	}
	return true
}

// nextFor prefers a section that is titled with the version.
func (d Document) nextFor(coming string) Section {
	next, found := d.first(func(section Section) bool { return sameVersion(section.planned, coming) })
	if !found {
		next, _ = d.Next()
	}
	return next
}

// finalize releases the next section, and puts the standing lines in its old place.
func (d Document) finalize(release Release, standing []string) (Document, error) {
	next := d.nextFor(release.Version)
	if first, _ := d.Next(); first.Start != next.Start && first.planned == "" {
		return d, takenFault(release.Version, first)
	}
	if version.Higher(next.planned, release.Version) && !strings.HasPrefix(release.Version, next.planned) {
		return d, fault.Invalid("changelog", "the changelog's next section is for %s, ahead of the version %s", next.planned, release.Version).
			Hint("Release exactly %s, or title that section %q.", next.planned, d.label())
	}
	if len(next.Entries) == 0 && (next.planned == "" || d.vacant(next)) {
		return d, fault.Invalid("changelog", "the changelog has no entries under %q", d.label()).
			Hint("Add one with: homeboy changelog add %s MESSAGE", cmp.Or(d.owner, "COMPONENT"))
	}
	if _, taken := d.release(release.Version); taken {
		return d, takenFault(release.Version, next)
	}
	style, lines := d.habits(), d.releaseHeading(next, release)
	body := d.filledBody(next)
	if len(body) > 0 && strings.TrimSpace(body[0]) != "" {
		lines = append(lines, blanks(style.belowHeading)...)
	}
	lines = append(lines, body...)
	switch {
	case standing == nil:
	case d.oldestFirst:
		lines = slices.Concat(lines, blanks(style.aboveSection), standing)
	default:
		lines = slices.Concat(standing, blanks(max(style.aboveSection, 1)), lines)
	}
	end := d.contentEnd(next.bodyStart(), next.End)
	finalized := d.replace(next.Start, end, append(lines, d.divider(next, end)...)...).withLinks(release)
	if _, found := finalized.release(release.Version); !found {
		return d, fault.Invalid("changelog", "the changelog's headings cannot take the version %s: %q would not read as its release", release.Version, lines[0]).
			Hint("Write the heading of %s by hand, then try again.", release.Version)
	}
	return finalized, nil
}

func takenFault(version string, next Section) error {
	return fault.Invalid("changelog", "the changelog already has a section for %s, and further entries under %q", version, next.Title).
		Hint("Move those entries into that section, or take another version.")
}

// filledBody is a section's body without placeholders and empty subsections.
func (d Document) filledBody(section Section) (lines []string) {
	end := d.contentEnd(section.bodyStart(), section.End)
	dropped := map[int]bool{}
	for _, at := range section.placeholders {
		dropped[at] = true
	}
	for index, part := range section.subsections {
		partEnd := end
		if index+1 < len(section.subsections) {
			partEnd = section.subsections[index+1].start
		}
		text := d.textFrom(part.end)
		for dropped[text] {
			text = d.textFrom(text + 1)
		}
		for at := part.start; at < partEnd && text >= partEnd && len(section.Entries) > 0 && part.kind != "" && !section.nests(index); at++ {
			dropped[at] = true
		}
	}
	for at, line := range d.bareLines(section.bodyStart(), end) {
		if !dropped[section.bodyStart()+at] {
			lines = append(lines, line)
		}
	}
	for len(lines) > 0 && strings.TrimSpace(lines[len(lines)-1]) == "" {
		lines = lines[:len(lines)-1]
	}
	return lines
}

// nests reports whether a subsection has others under it.
func (s Section) nests(index int) bool {
	return index+1 < len(s.subsections) && s.subsections[index+1].rank > s.subsections[index].rank
}

// divider gives the rule that the file draws between releases, unless the next section has it already.
func (d Document) divider(next Section, end int) []string {
	ruled := func(from, to int) bool { return slices.Contains(d.bareLines(from, to), "---") }
	releases := d.releases()
	if d.oldestFirst || len(releases) < 2 || ruled(end, next.End) || !ruled(d.contentEnd(releases[0].bodyStart(), releases[0].End), releases[0].End) {
		return nil
	}
	return []string{"", "---"}
}
