package version

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/domain/settings"
)

const (
	pluginName = "Plugin Name"
	themeName  = "Theme Name"

	versionField = `^(?:<\?php)?[ \t/*#@]*Version:[ \t]*v?(` + anyVersion + `)`
	firstHeader  = `(?si)\A.*?` + versionField
)

// manifests finds the places whose purpose is to state the component's version.
// Their patterns are anchored to a place in a file and not to a value, so that
// a dependency stays out of reach whatever version either comes to have.
func (f *folder) manifests(candidates []settings.VersionCandidate) []Detected {
	found := f.headers(f.top)
	for _, file := range []string{"Cargo.toml", "pyproject.toml", "setup.cfg", "package.json", "composer.json", "lerna.json"} {
		found = append(found, f.manifest(file)...)
	}
	for _, candidate := range candidates {
		found = append(found, f.candidate(candidate, found)...)
	}
	if len(found) > 0 && isWordPressHeader(found[0]) {
		return found
	}
	// Some repositories keep their one plugin in a folder such as src.
	below := f.headers(slices.DeleteFunc(slices.Clone(f.own), func(file string) bool { return strings.Count(file, "/") != 1 }))
	if len(below) == 1 && (len(found) == 0 || found[0].Version == below[0].Version) {
		return append(below, found...)
	}
	return found
}

// manifest reads a file by the rules of its name, in any folder.
func (f *folder) manifest(file string) []Detected {
	switch path.Base(file) {
	case "Cargo.toml":
		return f.table(file, `["']`, "package", "workspace.package")
	case "pyproject.toml":
		return f.table(file, `["']`, "project", "tool.poetry")
	case "setup.cfg":
		return f.table(file, "", "metadata")
	case "package.json", "composer.json", "lerna.json":
		return f.json(file)
	}
	return nil
}

func (f *folder) headers(files []string) (found []Detected) {
	for _, file := range files {
		if path.Ext(file) == ".php" {
			found = append(found, f.header(file, pluginName)...)
		}
	}
	for _, file := range files {
		if path.Base(file) == "style.css" {
			found = append(found, f.header(file, themeName)...)
		}
	}
	return found
}

// header looks in the comment that names a WordPress plugin or theme.
func (f *folder) header(file, nameField string) []Detected {
	const headerBytes = 8 << 10 // WordPress reads no further.
	text := f.peek(file)
	top := text[:min(len(text), headerBytes)]
	if !strings.Contains(strings.ToLower(top), strings.ToLower(nameField)) {
		return nil
	}
	name := regexp.MustCompile(`(?mi)^(?:[ \t]*<\?php)?[ \t/*#@!]*` + nameField + `:`).FindStringIndex(top)
	if name == nil {
		return nil
	}
	// Between releases, a header may hold a stand-in such as 2.x-dev.
	sameComment := func(spans [][2]int) bool {
		start := spans[0][0]
		return start < headerBytes && !strings.Contains(text[min(start, name[1]):max(start, name[1])], "*/")
	}
	return f.try(file, sameComment, firstHeader, `(?si)\A.*?`+nameField+`:.*?`+versionField)
}

// table looks for the key version directly under one of the tables of a TOML or INI file.
func (f *folder) table(file, quote string, tables ...string) []Detected {
	var patterns []string
	for _, table := range tables {
		patterns = append(patterns, keyInTable(table, "version")+quote+`(`+anyVersion+`)`+quote)
	}
	text := f.read(file)
	outsideStrings := func(start int) bool {
		return strings.Count(text[:start], `"""`)%2 == 0 && strings.Count(text[:start], `'''`)%2 == 0
	}
	return f.tryOnce(file, outsideStrings, patterns...)
}

// keyInTable matches from a table's heading to the value of one of its keys.
func keyInTable(table, key string) string {
	return `^[ \t]*\[` + regexp.QuoteMeta(table) + `\].*\n(?:[ \t]*(?:[^\[\s].*)?\n)*?[ \t]*` + key + `[ \t]*=[ \t]*`
}

const jsonVersion = `*?"version"\s*:\s*"v?(` + anyVersion + `)"`

// json looks for the key version in the outermost object. The short pattern
// serves unless other objects come first, which the long one steps over.
func (f *folder) json(file string) []Detected {
	const (
		deepest = 6
		// \x5c is a backslash, which a stored pattern cannot double.
		flat = `[^{}"]|"(?:[^"\x5c]|\x5c.)*"`
	)
	text := f.read(file)
	document, err := jsondoc.Parse([]byte(text))
	if err != nil {
		return nil
	}
	nested := `(?:` + flat + `)`
	for range deepest {
		nested = `(?:` + flat + `|\{` + nested + `*\})`
	}
	stated := strings.TrimPrefix(document.Get("version").Text(), "v")
	isStated := func(start int) bool { return strings.HasPrefix(text[start:], stated+`"`) }
	return f.tryOnce(file, isStated, `\A\s*\{[^{}]`+jsonVersion, `\A\s*\{`+nested+jsonVersion)
}

// candidate tries an entry of the setting version_candidates.
func (f *folder) candidate(candidate settings.VersionCandidate, found []Detected) []Detected {
	if slices.ContainsFunc(found, func(place Detected) bool { return place.File == filepath.ToSlash(candidate.File) }) {
		return nil
	}
	// The built-in patterns cannot tell whose version they see. The manifests have
	// been searched exactly, and a stylesheet that names no theme is a last resort.
	if slices.Contains(settings.Builtin().Defaults.VersionCandidates, candidate) && (candidate.File != "style.css" || len(found) > 0) {
		return nil
	}
	return f.try(candidate.File, func(spans [][2]int) bool { return len(spans) == 1 }, candidate.Pattern)
}

// stableTags finds the line of a readme that tells WordPress.org which version to serve.
// Some repeat it in their header.
func (f *folder) stableTags(stated []Detected) (found []Detected) {
	for _, file := range f.own {
		name := strings.ToLower(path.Base(file))
		header := slices.ContainsFunc(stated, func(place Detected) bool { return place.File == file && isWordPressHeader(place) })
		if !header && (strings.Count(file, "/") > 1 || name != "readme.txt" && name != "readme.md") {
			continue
		}
		for _, place := range f.tryOnce(file, anywhere, `(?i)^[ \t*_|-]*Stable tag[ \t*_]*[:|][ \t*_|]*v?(`+anyVersion+`)`) {
			// In a subfolder, it may be the readme of a bundled library.
			if place.FinalOnly = true; !strings.Contains(file, "/") || Same(place.Version, f.owner.Version) {
				found = append(found, place)
			}
		}
	}
	return found
}
