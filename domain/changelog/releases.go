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
	body := d.Lines[release.Start+1 : release.End]
	for _, line := range body {
		notes.WriteString(asUnicode(strings.TrimRight(line, "\r\n")) + "\n")
	}
	return strings.TrimSpace(notes.String())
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
	release, found := d.LatestRelease()
	return found && release.Version == wanted && len(d.Pending()) == 0
}

// WithPrereleases copies into the next section the entries of all prereleases
// since the last final release, oldest first, so that its notes cover them.
func (d Document) WithPrereleases() Document {
	releases := slices.DeleteFunc(slices.Clone(d.Sections), func(section Section) bool { return section.Version == "" })
	if final := slices.IndexFunc(releases, func(section Section) bool { return !version.IsPrerelease(section.Version) }); final >= 0 {
		releases = releases[:final]
	}
	gathered := d
	for _, release := range slices.Backward(releases) {
		for _, entry := range release.Entries {
			if slices.Contains(gathered.Pending(), entry.Text) {
				continue
			}
			var lines []string
			for _, line := range d.Lines[entry.Line:entry.end] {
				lines = append(lines, strings.TrimRight(line, "\r\n"))
			}
			gathered = gathered.WithNext()
			next, _ := gathered.Next()
			gathered = gathered.addEntry(next, typeOf(entry.Subsection), lines...)
		}
	}
	return gathered
}
