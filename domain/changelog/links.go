package changelog

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/version"
)

// comparison is an address that compares two revisions, in parts.
type comparison struct{ base, from, dots, to, rest string }

func comparisonOf(address string) (comparison, bool) {
	parts := regexp.MustCompile(`^(.*/compare/)(.+?)(\.\.\.?)([^\s?#>]+)(.*)$`).FindStringSubmatch(address)
	if parts == nil {
		return comparison{}, false
	}
	return comparison{parts[1], parts[2], parts[3], parts[4], parts[5]}, true
}

func (c comparison) String() string { return c.base + c.from + c.dots + c.to + c.rest }

// movedOn turns the address of an earlier release into that of the new one, if it names the version.
func (d Document) movedOn(address, old string, release Release) string {
	compared, ok := comparisonOf(address)
	tagged := d.is.versionIn(compared.to).of(compared.to)
	if !ok || tagged == "" {
		if base, _, found := strings.Cut(address, "/releases/tag/"); found && release.Tag != "" {
			return base + "/releases/tag/" + release.Tag
		}
		return renumbered(address, old, release.Version)
	}
	compared.from = cmp.Or(release.PreviousTag, renumbered(compared.to, tagged, cmp.Or(d.releasedBefore(release.Version), old)))
	compared.to = cmp.Or(release.Tag, renumbered(compared.to, tagged, release.Version))
	return compared.String()
}

// sinceRelease makes an address that shows what is unreleased count from the new release.
func (d Document) sinceRelease(text string, release Release) string {
	return regexp.MustCompile(`https?://[^\s)>"]+`).ReplaceAllStringFunc(text, func(address string) string {
		compared, ok := comparisonOf(address)
		if old := d.is.versionIn(compared.from).of(compared.from); ok && old != "" {
			compared.from = cmp.Or(release.Tag, renumbered(compared.from, old, release.Version))
			return compared.String()
		}
		return address
	})
}

// definition is a line such as "[1.2.3]: https://example.test".
type definition struct {
	line                    int
	label, address, version string
}

// definitions finds the link definitions of the next section and of the releases.
func (d Document) definitions() (next definition, releases []definition) {
	for at, line := range d.Lines {
		if line[0] != '[' && line[0] != '.' {
			continue
		}
		parts := d.is.definition.FindStringSubmatch(line)
		if parts == nil {
			continue
		}
		found := definition{line: at, label: parts[1] + parts[2], address: parts[3]}
		number := d.is.versionIn(found.label)
		if found.version = number.of(found.label); found.version != "" && number.to == len(found.label) && d.is.lead.MatchString(found.label[:number.from]) {
			releases = append(releases, found)
		} else if d.hasLabel(found.label) {
			next = found
		}
	}
	return next, releases
}

// withLinks defines the link of a new release as the others are, and moves that of the next section on.
func (d Document) withLinks(release Release) Document {
	next, releases := d.definitions()
	if next.label != "" {
		d = d.replace(next.line, next.line+1, d.sinceRelease(bareLine(d.Lines, next.line), release))
	}
	section, _ := d.release(release.Version)
	if at := slices.IndexFunc(releases, func(found definition) bool { return found.version == release.Version }); at >= 0 {
		// It was defined ahead, up to a branch.
		own := releases[at]
		if compared, ok := comparisonOf(own.address); ok && release.Tag != "" && !strings.Contains(compared.to, release.Version) {
			compared.to = release.Tag
			return d.replace(own.line, own.line+1, strings.Replace(bareLine(d.Lines, own.line), own.address, compared.String(), 1))
		}
		return d
	}
	if !strings.ContainsAny(section.Title, "[`") || strings.Contains(section.Title, "](") {
		return d
	}
	return d.define(release, next, releases)
}

func (d Document) define(release Release, next definition, releases []definition) Document {
	var model definition
	for _, found := range releases {
		if model.label == "" || version.Higher(found.version, model.version) {
			model = found
		}
	}
	address := d.movedOn(model.address, model.version, release)
	// The first release has nothing to compare with, so its address is no model.
	if compared, ok := comparisonOf(next.address); ok && !strings.Contains(model.address, "/compare/") && len(releases) < 2 {
		if old := d.is.versionIn(compared.from).of(compared.from); old != "" {
			compared.to = cmp.Or(release.Tag, renumbered(compared.from, old, release.Version))
			compared.from = cmp.Or(release.PreviousTag, compared.from)
			address = compared.String()
		}
	}
	if model.label == "" {
		if !strings.Contains(address, "/compare/") {
			return d
		}
		return d.insert(next.line+1, "["+release.Version+"]: "+address)
	}
	if address == model.address {
		return d
	}
	line := strings.Replace(bareLine(d.Lines, model.line), model.version, release.Version, 1)
	line = line[:strings.LastIndex(line, model.address)] + address
	switch newest, _ := d.release(release.Version); {
	case !d.oldestFirst && len(releases) > 1 && releases[0] == model && d.sectionAt(model.line) != d.sectionAt(releases[1].line):
		// Each release has its definition at its own end.
		return d.insertBlock(d.contentEnd(newest.bodyStart(), newest.End), 1, 1, line)
	case len(releases) > 1 && releases[len(releases)-1] == model:
		return d.insert(model.line+1, line)
	}
	return d.insert(model.line, line)
}

func (d Document) sectionAt(line int) int {
	return slices.IndexFunc(d.Sections, func(section Section) bool { return line < section.End })
}
