package changelog

import (
	"cmp"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/version"
)

// standing says what a file with the name of a changelog turns out to be, from the most useful.
type standing int

const (
	withReleases standing = iota
	// unreadable and unclear files may well hold releases, so no other is started beside them.
	unreadable
	unclear
	fresh
	// A pointer only says where the changes are.
	pointer
	unrelated
)

// usualFiles lists the files that may be changelogs, the likeliest first.
func (f Finder) usualFiles(dir string, of component.Component) (files []string) {
	names := []string{"changelog", "changes", "history", "news", "releasenotes", "releases", "changelogs", "readme"}
	endings := []string{".md", ".rst", ".txt", "", ".markdown", ".mdx", ".adoc"}
	ranks := map[string][]int{}
	// A plugin or theme may live in a folder of its repository, with its readme beside its main file.
	own := "."
	if len(of.VersionTargets) > 0 && slices.Contains([]string{".php", ".css"}, path.Ext(of.VersionTargets[0].File)) {
		own = path.Dir(filepath.ToSlash(of.VersionTargets[0].File))
	}
	for depth, folder := range slices.Compact([]string{".", own, "docs", "doc", "docs/source", "doc/source", ".github"}) {
		entries, _ := f.Files.ReadDir(filepath.Join(dir, folder)) // Most are not there.
		for _, entry := range entries {
			ending := strings.ToLower(path.Ext(entry.Name()))
			name := slices.Index(names, strings.ReplaceAll(wordsOf(entry.Name()[:len(entry.Name())-len(ending)]), " ", ""))
			file := path.Join(folder, entry.Name())
			if name < 0 || !slices.Contains(endings, ending) || entry.IsDir() || isReadme(file) && depth > 0 && folder != own {
				continue
			}
			if files, ranks[file] = append(files, file), []int{name, depth, slices.Index(endings, ending)}; isReadme(file) && ending == ".txt" {
				ranks[file][2] = -1 // A plugin's README.md is often made from it.
			}
		}
	}
	slices.SortStableFunc(files, func(a, b string) int { return slices.Compare(ranks[a], ranks[b]) })
	return files
}

func isReadme(file string) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Base(file)), "readme")
}

// search reads the changelogs in a folder. Those with the newest releases come first.
func (f Finder) search(dir string, of component.Component, labels []string) (logs []Changelog) {
	seen := map[string]bool{}
	for _, file := range f.usualFiles(dir, of) {
		place := f.locate(dir, file)
		resolved, err := f.Files.RealPath(place.Path)
		if err != nil || seen[resolved] {
			continue
		}
		seen[resolved] = true
		log, err := f.open(place, labels)
		if log.problem = err; log.standing() != unrelated {
			logs = append(logs, log)
		}
	}
	slices.SortStableFunc(logs, func(a, b Changelog) int {
		order, _ := version.Compare(b.newest(), a.newest())
		return cmp.Or(cmp.Compare(a.standing(), b.standing()), order)
	})
	return logs
}

func (d Document) newest() string {
	release, _ := d.LatestRelease()
	return release.Version
}

func (c Changelog) standing() standing {
	const mostLinesOfPointer = 12
	_, hasNext := c.Next()
	switch {
	case c.readme && c.within.rank == 0 && !c.Configured:
		return unrelated
	case c.problem != nil:
		return unreadable
	case c.newest() != "":
		return withReleases
	case c.readme && !c.Configured && !strings.HasPrefix(wordsOf(c.within.title), "change"):
		return unrelated // "History" and "Releases" have other meanings there.
	case hasNext:
		return fresh
	}
	lines := slices.DeleteFunc(c.bareLines(c.from, c.to), func(line string) bool { return strings.TrimSpace(line) == "" })
	text := strings.Join(lines, "\n")
	points := regexp.MustCompile(`(?i)\b(?:see|moved|refer|found|available|visit|view|check|read)\b|include|--8<--|https?://|\][(\[]|\.(?:md|txt|rst)\b`)
	introduces := regexp.MustCompile(`(?i)in this file|keep ?a ?changelog|semver|semantic versioning`)
	ownName := strings.Contains(strings.ToLower(c.File), "change") || strings.Contains(strings.ToLower(c.File), "history")
	switch {
	case len(lines) <= mostLinesOfPointer && points.MatchString(text) && (c.readme || !introduces.MatchString(text)) && !c.Configured:
		return pointer
	case len(lines) > 1 && !c.Configured && !ownName && !c.readme:
		return unrelated // Such as the steps for making a release.
	case c.is.version.MatchString(c.is.withoutAddresses(text)), len(lines) > mostLinesOfPointer && len(c.Sections) == 0:
		return unclear
	}
	return fresh
}

// writable refuses a changelog in which a new section would be out of place.
func (c Changelog) writable() error {
	switch standing := c.standing(); {
	case standing == unclear:
		return fault.Invalid("changelog", "could not tell how %s marks a release: no heading in it holds a version", c.Path).
			Hint("Give its newest release a heading such as `## 1.2.3` or `= 1.2.3 =`, or name another file as changelog_target.")
	case standing == pointer:
		return fault.Invalid("changelog", "%s only says where the changes are listed", c.Path).
			Hint("Name the file that lists them as changelog_target, or start one with `homeboy changelog init COMPONENT --path FILE --configure`.")
	case c.readme && c.within.rank == 0 && strings.HasPrefix(c.Text(), "==="):
		return fault.Invalid("changelog", "%s has no section for changes", c.Path).Hint("Add the line `== Changelog ==` to it.")
	}
	return c.problem
}
