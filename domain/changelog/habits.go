package changelog

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

const (
	// recent is how many releases show what is done now, and remembered how many give names.
	recent     = 5
	remembered = 40
)

// habits are how a changelog lays out a release.
type habits struct {
	// learnt is false for a changelog that is too young to have habits of its own.
	learnt bool
	bullet string
	// grouped is true if entries go into subsections, and prefixed if they start with their type.
	grouped, prefixed bool
	// lumped is true if one subsection, such as "What's Changed", takes every type.
	lumped bool
	// subsections and prefixes are those in use, newest first.
	subsections []subsection
	prefixes    []prefix
	// The numbers of blank lines.
	aboveSection, belowHeading, aboveSubsection, belowSubsection int
}

// prefix is the start of an entry that names its type, such as "**Fix:** ".
type prefix struct {
	text, name string
	kind       Type
}

func (d Document) prefixOf(entry string) (prefix, bool) {
	found := d.is.prefix.FindStringSubmatch(entry)
	if found == nil {
		return prefix{}, false
	}
	return prefix{text: found[0], name: found[1], kind: kindOf(found[1])}, kindOf(found[1]) != ""
}

// freshHeading is the shape of the first section of a changelog that has none.
func (d Document) freshHeading() heading {
	if strings.HasPrefix(d.within.open, "=") {
		return heading{open: "= ", close: " =", rank: 3}
	}
	rank := min(max(d.within.rank+1, 2), boldRank-1)
	return heading{open: strings.Repeat("#", rank) + " ", rank: rank}
}

func (d Document) habits() habits {
	found := habits{bullet: "- ", grouped: true, aboveSection: 1, belowHeading: 1, aboveSubsection: 1, belowSubsection: 1}
	if d.freshHeading().close != "" {
		found.bullet, found.grouped, found.belowHeading = "* ", false, 0
	}
	releases := d.releases()
	releases = releases[:min(len(releases), remembered)]
	filled := slices.DeleteFunc(slices.Clone(releases), func(section Section) bool { return len(section.Entries) == 0 })
	next, _ := d.Next()
	if entries := slices.Concat(next.Entries, entriesOf(filled[:min(len(filled), 1)])); len(entries) > 0 {
		found.bullet = entries[0].marker
	}
	for _, section := range append([]Section{next}, releases...) {
		found.subsections = append(found.subsections, section.subsections...)
	}
	if found.learnt = d.hasOwnStyle(releases, len(filled)); found.learnt {
		d.learnSpacing(&found, releases)
		d.learnTypes(&found, filled)
		found.grouped = len(next.subsections) > 0 || found.grouped && len(next.Entries) == 0
	}
	return found
}

// hasOwnStyle asks for more evidence where the headings are those that Homeboy writes.
func (d Document) hasOwnStyle(releases []Section, filled int) bool {
	const enough = 3
	if len(releases) == 0 {
		return false
	}
	standard := regexp.MustCompile(`^## \[[^\]]+\] - \d{4}-\d\d-\d\d$`)
	return filled >= enough || !standard.MatchString(bareLine(d.Lines, releases[0].Start))
}

func entriesOf(sections []Section) (entries []Entry) {
	for _, section := range sections {
		entries = append(entries, section.Entries...)
	}
	return entries
}

func (d Document) learnSpacing(found *habits, releases []Section) {
	var above, below, aboveParts, belowParts []int
	for at, release := range releases[:min(len(releases), recent)] {
		if top := d.top(release); at > 0 || d.oldestFirst {
			above = append(above, d.blanksAbove(top))
		}
		if start := release.bodyStart(); d.textFrom(start) < release.End {
			below = append(below, d.textFrom(start)-start)
		}
		for index, part := range release.subsections {
			if belowParts = append(belowParts, d.textFrom(part.end)-part.end); index > 0 {
				aboveParts = append(aboveParts, d.blanksAbove(part.start))
			}
		}
	}
	found.aboveSection, found.belowHeading = commonest(above, 1), commonest(below, found.belowHeading)
	found.aboveSubsection, found.belowSubsection = commonest(aboveParts, 1), commonest(belowParts, found.belowHeading)
}

func (d Document) learnTypes(found *habits, filled []Section) {
	var grouped, prefixed, entries int
	for at, release := range filled {
		for _, entry := range release.Entries {
			if start, ok := d.prefixOf(entry.Text); ok {
				found.prefixes = append(found.prefixes, start)
			}
		}
		if at >= recent {
			continue
		}
		prefixed, entries = len(found.prefixes), entries+len(release.Entries)
		if slices.ContainsFunc(release.subsections, func(part subsection) bool { return part.kind != "" }) {
			grouped++
		}
	}
	found.grouped = grouped*2 > min(len(filled), recent) || grouped > 0 && len(filled[0].subsections) > 0
	found.lumped = len(found.subsections) > 0 && strings.HasPrefix(wordsOf(found.subsections[0].title), "what s ") && found.subsections[0].kind != ""
	found.prefixed = prefixed*2 > entries && !found.grouped
}

// commonest gives the value that occurs most, the earliest of equals.
func commonest[T comparable](values []T, otherwise T) T {
	counts, most := map[T]int{}, 0
	for _, value := range values {
		counts[value]++
	}
	for _, value := range values {
		if counts[value] > most {
			otherwise, most = value, counts[value]
		}
	}
	return otherwise
}

// subsectionFor gives the heading for a type: the file's own, or one in the shape of its others.
func (h habits) subsectionFor(kind Type, section heading) (lines []string, as Type) {
	shape := heading{open: strings.Repeat("#", min(section.rank+1, boldRank-1)) + " "}
	if section.open == "" || section.open[0] != '#' {
		shape = heading{open: "**", close: "**"}
	}
	if h.lumped {
		return h.subsections[0].titled(h.subsections[0].title), h.subsections[0].kind
	}
	if at := slices.IndexFunc(h.subsections, func(part subsection) bool { return part.kind != "" }); at >= 0 {
		shape = h.subsections[at].heading
	}
	var titles []string
	for _, part := range h.subsections {
		if takes(part.title, kind) && part.sameShape(shape) {
			titles = append(titles, part.title)
		}
	}
	// Where "Enhancements" are all that is listed, a feature is one of them.
	if len(titles) == 0 && kind == Added {
		if changed, _ := h.subsectionFor(Changed, section); strings.Contains(wordsOf(strings.Join(changed, "")), "ments") {
			return changed, Changed
		}
	}
	return shape.titled(commonest(titles[:min(len(titles), recent)], kind.title())), kind
}

// prefixFor gives the start of an entry of a type: the file's own, or one in the shape of its others.
func (h habits) prefixFor(kind Type) string {
	var own []string
	for _, start := range h.prefixes {
		if takes(start.name, kind) {
			own = append(own, start.text)
		}
	}
	model := cmp.Or(cmp.Or(h.prefixes...), prefix{text: "Fixed: ", name: "Fixed"})
	return commonest(own[:min(len(own), remembered)], strings.Replace(model.text, model.name, inCaseOf(model.name, kind.title()), 1))
}

// bodyStart is the line after the heading and its date.
func (s Section) bodyStart() int { return max(s.heading.end, s.stamp+1) }

// top is where a section starts, counting an anchor above its heading.
func (d Document) top(section Section) int {
	if above := section.Start - d.blanksAbove(section.Start) - 1; above >= 0 && d.is.anchor.MatchString(bareLine(d.Lines, above)) &&
		strings.ContainsAny(d.Lines[above], "0123456789") {
		return above
	}
	return section.Start
}
