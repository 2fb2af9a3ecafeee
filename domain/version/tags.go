package version

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"homeboy/ports"
)

const (
	placeholder = "{version}"
	// DefaultTagFormat serves a component that has neither a tag_format nor tags to learn from.
	DefaultTagFormat = "v" + placeholder
)

// Tag is a git tag that names a version.
type Tag struct {
	ports.GitTag

	// Format is the tag with {version} in place of Version.
	Format, Version string
}

// Named reports whether the tag has more than a v before its version.
func (t Tag) Named() bool { return t.Format != placeholder && t.Format != DefaultTagFormat }

// Tags is a component's tags, the highest version first.
type Tags []Tag

// TagOwner is what tells a component's tags from those of others in its repository.
type TagOwner struct {
	// Format is the component's tag_format. Without one, the tags show it.
	Format string
	// Names are those by which a tag may call the component, as forms@2.0.0 does.
	Names []string
	// Version is the one in its files, if known.
	Version string
	// AtTop reports whether the component is the whole repository. It is asked only when that matters.
	AtTop func() bool
}

// Own picks the component's tags.
func (o TagOwner) Own(all []ports.GitTag) Tags {
	var own Tags
	if strings.Contains(o.Format, placeholder) {
		own = inFormat(all, strings.Replace(o.Format, "{"+placeholder+"}", placeholder, 1))
	} else {
		own = o.learn(all)
	}
	own = o.withoutStrayDates(own)
	slices.SortStableFunc(own, func(a, b Tag) int {
		order, _ := Compare(b.Version, a.Version)
		// Of v1.2.0 and a floating v1.2, the longer is the release.
		return cmp.Or(order, cmp.Compare(len(b.Name), len(a.Name)))
	})
	return own
}

// Releases picks the component's tags on this branch. It asks for those of all
// branches if that finds none for the current version, since some repositories
// tag a merge into another branch, or a commit that adds built files.
func (o TagOwner) Releases(reachable []ports.GitTag, all func() []ports.GitTag) Tags {
	here := o.Own(reachable)
	if _, tagged := here.Of(o.Version); tagged || o.Version == "" && len(here) > 0 {
		return here
	}
	// Later releases belong to other lines of development.
	anywhere := slices.DeleteFunc(o.Own(all()), func(tag Tag) bool { return Higher(tag.Version, o.Version) })
	if _, tagged := anywhere.Of(o.Version); tagged || len(here) == 0 || Higher(anywhere.Latest().Version, here.Latest().Version) {
		return anywhere
	}
	return here
}

func inFormat(all []ports.GitTag, format string) (own Tags) {
	prefix, suffix, _ := strings.Cut(format, placeholder)
	for _, tag := range all {
		inner, opens := strings.CutPrefix(tag.Name, prefix)
		if inner, closes := strings.CutSuffix(inner, suffix); opens && closes && Valid(inner) {
			own = append(own, Tag{GitTag: tag, Format: format, Version: inner})
		}
	}
	return own
}

// learn sorts tags by the name before their version. A component in a subfolder
// that has tags in its own name leaves the unnamed ones to the repository.
func (o TagOwner) learn(all []ports.GitTag) Tags {
	byName := tagsByName(all)
	unnamed := byName[""]
	delete(byName, "")
	var named, others Tags
	for name, tags := range byName {
		_, hasCurrent := tags.Of(o.Version)
		if slices.ContainsFunc(o.Names, func(own string) bool {
			own = plainName(own)
			return name == own || path.Base(name) == own || hasCurrent && strings.HasSuffix(name, "-"+own)
		}) {
			named = append(named, tags...)
		} else if len(byName) == 1 && (hasCurrent || o.Version == "" && len(unnamed) == 0) {
			others = tags
		}
	}
	if _, tagged := unnamed.Of(o.Version); len(named) == 0 && (tagged || len(others) == 0) {
		return unnamed
	}
	switch {
	case o.AtTop != nil && o.AtTop():
		return slices.Concat(named, others, unnamed)
	case len(named) > 0:
		return named
	}
	return unnamed
}

// tagsByName files v1.2.3, 1.2.3 and release-1.2.3 under "", and forms@2.0.0 under "forms".
func tagsByName(all []ports.GitTag) map[string]Tags {
	split := regexp.MustCompile(`^((?:(.*?)[-_@/]|)(?i:(?:version|ver|v|r)\.?)?)(\d+\.\d.*)$`)
	unnamed := []string{"v", "ver", "version", "versions", "r", "rel", "release", "releases", "tag", "tags"}
	byName := map[string]Tags{}
	for _, tag := range all {
		// The version may hold a dash and digits itself, so a tag that is one is not split.
		name, version := "", strings.TrimPrefix(tag.Name, "v")
		if match := split.FindStringSubmatch(tag.Name); match != nil && !Valid(version) {
			name, version = plainName(match[2]), match[3]
		}
		if !Valid(version) {
			continue
		}
		format := strings.TrimSuffix(tag.Name, version) + placeholder
		if slices.Contains(unnamed, name) {
			name = ""
		}
		byName[name] = append(byName[name], Tag{GitTag: tag, Format: format, Version: version})
	}
	return byName
}

func plainName(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "-")) }

// withoutStrayDates keeps a tag such as 2019.05.01 from outranking every real version.
func (o TagOwner) withoutStrayDates(tags Tags) Tags {
	dated := func(text string) bool {
		version, _ := read(text)
		return version.number(0) > 1900
	}
	others := slices.DeleteFunc(slices.Clone(tags), func(tag Tag) bool { return dated(tag.Version) })
	if dated(o.Version) || o.Version == "" && 2*len(others) < len(tags) {
		return tags
	}
	return others
}

// Latest is the tag of the highest version, or the zero Tag.
func (t Tags) Latest() Tag {
	if len(t) == 0 {
		return Tag{}
	}
	return t[0]
}

// Of finds the tag of a version.
func (t Tags) Of(version string) (Tag, bool) {
	if at := slices.IndexFunc(t, func(tag Tag) bool { return Same(tag.Version, version) }); at >= 0 {
		return t[at], true
	}
	return Tag{}, false
}

// Final leaves out prereleases.
func (t Tags) Final() Tags {
	return slices.DeleteFunc(slices.Clone(t), func(tag Tag) bool { return IsPrerelease(tag.Version) })
}

// Spell writes a new version as the tags would: 1.7 for 1.7.0, where the last such release was 1.6.
func (t Tags) Spell(version string) string {
	round := func(text string) bool {
		parsed, valid := read(text)
		return valid && len(parsed.numbers) == 3 && parsed.numbers[2] == 0 && parsed.pre == ""
	}
	last := slices.IndexFunc(t, func(tag Tag) bool { return round(tag.Version) })
	if round(version) && last >= 0 && strings.Count(t[last].Version, ".") == 1 {
		return strings.TrimSuffix(version, ".0")
	}
	return version
}
