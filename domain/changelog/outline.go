package changelog

import (
	"cmp"
	"slices"
	"strings"

	"homeboy/domain/version"
)

// numbered is a heading that holds a version.
type numbered struct {
	heading

	version, date string
	// before is the words in front of the version. With none but such as "Version", it leads.
	before string
	leads  bool
}

// narrow confines the document to a readme's section for changes, and gives the headings in it.
func (d *Document) narrow(all []heading) []heading {
	d.to = len(d.Lines)
	names := []string{"changelog", "change log", "changelogs", "release notes", "release history", "version history", "changes", "history", "releases"}
	at := -1
	for _, name := range names {
		if at < 0 {
			at = slices.IndexFunc(all, func(title heading) bool {
				return (title.marked() || strings.Contains(title.close, ":")) && wordsOf(title.title) == name
			})
		}
	}
	if at < 0 || !d.readme && !strings.HasPrefix(all[at].open, "==") {
		return all
	}
	d.within, d.from, all = all[at], all[at].end, all[at+1:]
	// Some write the releases, and even their subsections, at the level of that heading.
	level := false
	for at, title := range all {
		if title.rank > d.within.rank {
			continue
		}
		if found, release := d.numbered(title); release && found.leads || d.hasLabel(title.title) {
			level = true
		} else if !level || kindOf(title.title) == "" {
			d.to = title.start
			return all[:at]
		}
	}
	return all
}

func (d Document) numbered(title heading) (numbered, bool) {
	if !strings.Contains(title.title, ".") || !strings.ContainsAny(title.title, "0123456789") || title.rank == bulletRank && slices.Contains(d.said, title.title) {
		return numbered{}, false
	}
	number, date := d.is.fields(title.title)
	rest := date.blanked(d.is.withoutAddresses(title.title))
	found := numbered{
		heading: title, version: number.of(title.title), date: date.of(title.title),
		before: wordsOf(rest[:number.from]), leads: d.is.lead.MatchString(rest[:number.from]),
	}
	if found.version == "" || title.marked() {
		return found, found.version != ""
	}
	if d.is.definition.MatchString(title.title) && strings.Contains(title.title, "/") || d.is.anchor.MatchString(title.open+title.title+title.close) {
		return found, false
	}
	// A sentence may start with a version too.
	after := strings.TrimLeft(d.is.undated.ReplaceAllString(rest[number.to:], ""), " *_]")
	alone := wordsOf(after) == "" || strings.HasPrefix(wordsOf(after), "released") && found.date != ""
	if title.rank != bulletRank && alone && found.date != "" && len(strings.Fields(found.before)) <= 3 {
		return found, true
	}
	return found, found.leads && (alone || title.rank != bulletRank && strings.ContainsAny(string([]rune(after)[0]), "-–—:(/"))
}

// releaseHeadings picks, by their lines, the headings that are of releases.
// Those that only mention a version have another shape than the first.
func (d Document) releaseHeadings(headings []heading) (releases map[int]numbered, first heading) {
	var all []numbered
	repeats := map[string]int{}
	for _, title := range headings {
		if found, ok := d.numbered(title); ok {
			all = append(all, found)
			repeats[found.before]++
		}
	}
	all = withoutSeries(all)
	sure := func(found numbered) bool { return found.leads || repeats[found.before] > 1 }
	at := slices.IndexFunc(all, sure)
	if at < 0 {
		at = slices.IndexFunc(all, func(found numbered) bool {
			return strings.Count(found.version, ".") > 1 || !strings.Contains(strings.TrimSuffix(found.before, " v"), " ")
		})
	}
	if at < 0 {
		return nil, heading{}
	}
	model, releases := all[at], map[int]numbered{}
	for _, found := range all {
		alike := found.sameShape(model.heading) && (found.leads || found.before == model.before || strings.Count(found.version, ".") > 1)
		if alike || found.leads && found.rank <= max(model.rank, 3) {
			releases[found.start] = found
		}
	}
	return releases, model.heading
}

// withoutSeries drops a heading such as "2.1" that only gathers 2.1.0 and 2.1.1.
func withoutSeries(all []numbered) (kept []numbered) {
	for at, found := range all {
		if at+1 == len(all) || all[at+1].rank <= found.rank || all[at+1].start > found.end+1 || !strings.HasPrefix(all[at+1].version, found.version+".") {
			kept = append(kept, found)
		}
	}
	return kept
}

func (d Document) hasLabel(title string) bool {
	name, _, _ := strings.Cut(title, "](")
	return slices.ContainsFunc(d.labels, func(label string) bool { return strings.EqualFold(bare(label), bare(name)) })
}

func bare(title string) string { return strings.Trim(title, "[] \t") }

// namesNext knows the labels and the usual titles, with or without a stand-in for the date.
func (d Document) namesNext(title string) bool {
	title = d.is.withoutAddresses(title)
	plain := strings.TrimRight(d.is.undated.ReplaceAllString(d.is.dateIn(title).blanked(title), ""), " -–—/():")
	return d.hasLabel(title) || d.hasLabel(plain) || d.is.coming.MatchString(wordsOf(title)) || d.is.coming.MatchString(wordsOf(plain))
}

// outline divides the headings into those of sections and, by their lines, the others.
func (d *Document) outline(headings []heading) (others map[int]heading) {
	releases, model := d.releaseHeadings(headings)
	level, others := cmp.Or(model.rank, d.freshHeading().rank), map[int]heading{}
	for _, title := range headings {
		section := Section{Title: title.title, Start: title.start, heading: title}
		release, released := releases[title.start]
		fits := title.marked() && title.rank <= max(level, 2) || title.sameShape(model)
		switch {
		case released:
			section.Version, section.Date, level = release.version, release.date, title.rank
		case fits && d.opensNext(title):
			section.Next, level = true, title.rank
		case !title.marked() || title.rank > level || d.continuesSection(title) || len(d.Sections) == 0 && title.rank < level:
			others[title.start] = title
			continue
		}
		d.Sections = append(d.Sections, section)
	}
	for at := range d.Sections {
		if d.Sections[at].End = d.to; at+1 < len(d.Sections) {
			d.Sections[at].End = d.Sections[at+1].Start
		}
	}
	return others
}

// opensNext tells the title of a next section from a line that stands for a release's date.
func (d Document) opensNext(title heading) bool {
	if count := len(d.Sections); !title.marked() && count > 0 && d.textFrom(d.Sections[count-1].heading.end) == title.start {
		return false
	}
	return (title.marked() || strings.Count(title.title, " ") < 4 && !strings.Contains(title.title, "]: ")) && d.namesNext(title.title)
}

// continuesSection knows a subsection that is written at the level of the releases.
func (d Document) continuesSection(title heading) bool {
	count := len(d.Sections)
	return count > 0 && (d.Sections[count-1].Next || d.Sections[count-1].Version != "") &&
		(kindOf(title.title) != "" || wordsOf(title.title) == "new contributors")
}

// settleOrder finds at which end the newest release is, and what is not released yet.
func (d *Document) settleOrder() {
	const compared = 8
	releases, rising := d.releases(), 0
	for at := 1; at < min(len(releases), compared); at++ {
		if order, ordered := version.Compare(releases[at].Version, releases[at-1].Version); ordered {
			rising += order
		}
	}
	d.oldestFirst = rising > 0 && version.Higher(releases[len(releases)-1].Version, releases[0].Version)
	past := false
	for step := range d.Sections {
		section := &d.Sections[step]
		if d.oldestFirst {
			section = &d.Sections[len(d.Sections)-1-step]
		}
		switch {
		case section.Next && past:
			section.Next = rising == 0 && d.hasLabel(section.Title) // Otherwise it is a leftover among the releases.
		case section.Version != "" && !past && d.awaited(*section, releases):
			section.Next, section.planned, section.Version, section.Date = true, section.Version, "", ""
		case section.Version != "":
			past = true
		}
	}
}

// awaited reports whether a section is titled with a version that is still to come.
func (d Document) awaited(section Section, releases []Section) bool {
	if lower := strings.ToLower(section.Version); strings.HasSuffix(lower, "dev") || strings.HasSuffix(lower, "snapshot") || strings.HasSuffix(lower, "unreleased") {
		return true
	}
	if section.Date != "" && !strings.Contains(strings.ToLower(section.Title), "unreleased") || d.released != "" && !version.Higher(section.Version, d.released) {
		return false
	}
	if section.stamp > 0 || d.is.undated.MatchString(d.is.withoutAddresses(section.Title)) {
		return true
	}
	newestOther := releases[min(1, len(releases)-1)]
	if d.oldestFirst {
		newestOther = releases[len(releases)-2]
	}
	return d.released != "" && newestOther.Date != ""
}
