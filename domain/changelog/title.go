package changelog

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"homeboy/domain/version"
)

func standardTitle(version string, today time.Time) string {
	return "[" + version + "] - " + today.Format(time.DateOnly)
}

// releaseHeading gives the lines that open a release, copied from those of an earlier one.
func (d Document) releaseHeading(next Section, release Release) []string {
	releases := d.releases()
	if len(releases) == 0 {
		if strings.HasPrefix(next.heading.open, "#") {
			return next.heading.titled(standardTitle(release.Version, release.Day))
		}
		return next.heading.titled(release.Version)
	}
	releases = releases[:min(len(releases), remembered)]
	var dates []string
	for _, earlier := range releases {
		dates = append(dates, earlier.Date)
	}
	model, title := d.model(releases, release.Version)
	var lines []string
	if top := d.top(model); top < model.Start && d.top(next) == next.Start {
		lines = d.bareLines(top, model.Start)
		if lines[0] = renumbered(lines[0], model.Version, release.Version); lines[0] == bareLine(d.Lines, top) {
			lines = nil
		}
	}
	lines = append(lines, model.heading.titled(d.retitled(title, release, dates))...)
	if model.stamp > 0 && model.Date != "" {
		lines = append(lines, d.bareLines(model.heading.end, model.stamp+1)...)
		lines[len(lines)-1] = strings.Replace(lines[len(lines)-1], model.Date, writeDate(release.Day, model.Date, dates), 1)
	}
	return lines
}

// renumbered changes the version in an anchor or an address, where its dots may be other marks.
func renumbered(text, from, to string) string {
	for _, dot := range []string{".", "-", "_", ""} {
		old := strings.ReplaceAll(from, ".", dot)
		if at := strings.LastIndex(text, old); at >= 0 && (dot != "" || strings.Contains(text, "#"+old) || strings.Contains(text, "v"+old)) {
			return text[:at] + strings.ReplaceAll(to, ".", dot) + text[at+len(old):]
		}
	}
	return text
}

// model picks the release whose heading is copied, and gives its title without
// what is said only of that release, such as a name or "[YANKED]".
func (d Document) model(releases []Section, coming string) (Section, string) {
	releases = ofSameLevel(releases, coming)
	releases = releases[:min(len(releases), recent)]
	if len(releases) > 2 && releases[0].Date == "" && releases[1].Date != "" && releases[2].Date != "" {
		releases = releases[1:]
	}
	remarks := map[string]int{}
	for _, release := range releases {
		remarks[d.remark(release.Title)]++
	}
	for _, release := range releases {
		if remark := d.remark(release.Title); remark == "" || remarks[remark]*2 > len(releases) && len(releases) > 1 {
			return release, release.Title
		}
	}
	title := releases[0].Title
	number, date := d.is.fields(title)
	closing := regexp.MustCompile(`^(?:\]\([^)]*\)|[\])*_])*`)
	end := max(number.to, date.to)
	end += len(closing.FindString(title[end:]))
	if between := number.to + len(closing.FindString(title[number.to:])); date.from > between && wordsOf(title[between:date.from]) != "" {
		return releases[0], title[:between] + " " + strings.TrimLeft(title[strings.LastIndex(title[:date.from], " ")+1:end], " ")
	}
	return releases[0], title[:end]
}

// remark is what a title says after its version, besides the date.
func (d Document) remark(title string) string {
	number, date := d.is.fields(title)
	rest := date.blanked(d.is.withoutAddresses(title))[number.to:]
	return strings.Join(slices.DeleteFunc(strings.Fields(wordsOf(rest)), func(word string) bool {
		return slices.Contains([]string{"released", "on", "date", "small"}, word)
	}), " ")
}

// ofSameLevel serves changelogs that give patches a lower heading than other releases.
func ofSameLevel(releases []Section, coming string) []Section {
	isPatch := func(number string) bool {
		parts := strings.Split(number, ".")
		return len(parts) > 2 && !strings.HasPrefix(parts[2], "0")
	}
	ranks, switches := map[bool]int{}, 0
	for at, release := range releases[:min(len(releases), 2*recent)] {
		patch := isPatch(release.Version)
		if ranks[patch] = cmp.Or(ranks[patch], release.heading.rank); ranks[patch] != release.heading.rank {
			return releases
		}
		if at > 0 && release.heading.rank != releases[at-1].heading.rank {
			switches++
		}
	}
	if switches == 0 || ranks[true] < ranks[false] {
		return releases
	}
	return slices.DeleteFunc(slices.Clone(releases), func(release Section) bool { return isPatch(release.Version) != isPatch(coming) })
}

// retitled puts the new version, date and addresses into an earlier release's title.
func (d Document) retitled(title string, release Release, dates []string) string {
	number, date := d.is.fields(title)
	old := number.of(title)
	if strings.HasPrefix(release.Version, "v") && strings.HasSuffix(title[:number.from], "v") {
		number.from--
	}
	written := title[:number.from] + release.Version + title[number.to:]
	if date.to > 0 {
		if shift := len(written) - len(title); date.from > number.from {
			date = span{date.from + shift, date.to + shift}
		}
		written = written[:date.from] + writeDate(release.Day, date.of(written), dates) + written[date.to:]
	}
	link := regexp.MustCompile(`\[([^\]]*)\]\(([^)]*)\)|https?://[^\s)>"]+`)
	return link.ReplaceAllStringFunc(written, func(whole string) string {
		parts := link.FindStringSubmatch(whole)
		address := cmp.Or(parts[2], whole)
		if moved := d.movedOn(address, old, release); moved != address {
			return strings.Replace(whole, address, moved, 1)
		}
		return parts[1] // The address is that of the earlier release alone, such as a milestone's.
	})
}

// releasedBefore gives the version of the newest release below the coming one.
func (d Document) releasedBefore(coming string) string {
	for _, release := range d.releases() {
		if !sameVersion(release.Version, coming) && !version.Higher(release.Version, coming) {
			return release.Version
		}
	}
	return ""
}
