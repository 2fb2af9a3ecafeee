package changelog

import (
	"slices"
	"strings"
	"unicode/utf8"

	"homeboy/domain/version"
)

// Notes is the trimmed body of the newest release, with LF line endings, or "".
func (d Document) Notes() string {
	release, found := d.LatestRelease()
	if !found {
		return ""
	}
	var notes strings.Builder
	for _, line := range d.bareLines(release.bodyStart(), d.notesEnd(release)) {
		notes.WriteString(asUnicode(strings.TrimPrefix(line, indentOf(release))) + "\n")
	}
	return strings.TrimSpace(notes.String())
}

// notesEnd keeps the link definitions at a release's end if its entries use them.
func (d Document) notesEnd(release Section) int {
	end := d.contentEnd(release.bodyStart(), release.End)
	body := strings.Join(d.Lines[release.bodyStart():end], "")
	for at := end; at < min(release.End, end+len(release.Entries)*recent); at++ {
		if parts := d.is.definition.FindStringSubmatch(d.Lines[at]); parts != nil && strings.Contains(body, "["+parts[1]+"]") {
			return release.End
		}
	}
	return end
}

func indentOf(release Section) string {
	if len(release.Entries) == 0 {
		return ""
	}
	return margin(release.Entries[0].marker)
}

// asUnicode reads a line that is not UTF-8 as Latin-1, since notes travel as JSON.
func asUnicode(line string) string {
	if utf8.ValidString(line) {
		return line
	}
	chars := make([]rune, len(line))
	for i := range len(line) {
		chars[i] = rune(line[i])
	}
	return string(chars)
}

// Ahead returns the newest release's version, and whether it is later than current.
func (d Document) Ahead(current string) (newest string, ahead bool) {
	release, _ := d.LatestRelease()
	return release.Version, version.Higher(release.Version, current)
}

// FinalizedAt reports whether the newest release is that version, and no entry is pending.
func (d Document) FinalizedAt(wanted string) bool {
	release, _ := d.LatestRelease()
	next, _ := d.Next()
	return sameVersion(release.Version, wanted) && (len(next.Entries) == 0 || version.Higher(next.planned, wanted))
}

// WithPrereleases copies into the next section the entries of all prereleases
// since the last final release, oldest first, so that its notes cover them.
func (d Document) WithPrereleases() Document {
	releases := d.releases()
	if final := slices.IndexFunc(releases, func(section Section) bool { return !version.IsPrerelease(section.Version) }); final >= 0 {
		releases = releases[:final]
	}
	var notes []note
	for _, release := range slices.Backward(releases) {
		notes = append(notes, d.notesOf(release)...)
	}
	if gathered, _, err := d.add(d.habits(), notes); err == nil {
		return gathered
	}
	return d // The next entry to be added reports what is wrong.
}
