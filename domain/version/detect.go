package version

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/jsondoc"
	"homeboy/domain/settings"
	"homeboy/ports"
)

// Detected is a file in which a component states its own version.
type Detected struct {
	component.VersionTarget

	Version string `json:"version"`
}

// Detect finds version targets at the top of a folder. Targets must agree, so
// those that differ from the first are returned apart.
func Detect(files ports.FileReader, dir string, candidates []settings.VersionCandidate) (targets, differing []Detected) {
	search := detector{files: files, dir: dir}
	entries, _ := files.ReadDir(dir) // A folder that cannot be listed shows no plugin.
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".php") {
			search.header(entry.Name(), "Plugin Name")
		}
	}
	search.header("style.css", "Theme Name")
	search.toml("Cargo.toml", "package", "workspace.package")
	search.toml("pyproject.toml", "project", "tool.poetry")
	search.json("package.json")
	search.json("composer.json")
	for _, candidate := range candidates {
		search.candidate(candidate)
	}
	for _, found := range search.found {
		if found.Version == search.found[0].Version {
			targets = append(targets, found)
		} else {
			differing = append(differing, found)
		}
	}
	return targets, differing
}

// detector's own patterns are anchored to a place in a file and not to a value,
// so that a dependency stays out of reach whatever version either comes to have.
type detector struct {
	files ports.FileReader
	dir   string
	found []Detected
}

func (d *detector) read(file string) string {
	data, _ := d.files.ReadFile(fullPath(d.dir, file), MaxFileSize) // What cannot be read states no version.
	return searchable(string(data))
}

// try takes the first pattern that matches once, at a span that own accepts.
func (d *detector) try(file, text string, own func(start, end int) bool, patterns ...string) {
	for _, written := range patterns {
		target := component.VersionTarget{File: file, Pattern: written}
		pattern, err := compile(written)
		if err != nil || target.Validate() != nil {
			continue
		}
		if spans := versionSpans(pattern, text); len(spans) == 1 && own(spans[0][0], spans[0][1]) {
			d.found = append(d.found, Detected{target, text[spans[0][0]:spans[0][1]]})
			return
		}
	}
}

// header looks in the comment that names a WordPress plugin or theme.
func (d *detector) header(file, nameField string) {
	const (
		headerBytes = 8 << 10 // WordPress reads no further.
		field       = `^(?:<\?php)?[ \t/*#@]*Version:[ \t]*v?(` + anyVersion + `)`
	)
	text := d.read(file)
	name := regexp.MustCompile(`(?mi)^(?:[ \t]*<\?php)?[ \t/*#@]*` + nameField + `:`).FindStringIndex(text[:min(len(text), headerBytes)])
	if name == nil {
		return
	}
	sameComment := func(start, _ int) bool {
		return start < headerBytes && !strings.Contains(text[min(start, name[1]):max(start, name[1])], "*/")
	}
	d.try(file, text, sameComment, `(?si)\A.*?`+field, `(?si)\A.*?`+nameField+`:.*?`+field)
}

// toml looks for the key version directly under one of the tables.
func (d *detector) toml(file string, tables ...string) {
	text := d.read(file)
	if text == "" {
		return
	}
	var patterns []string
	for _, table := range tables {
		patterns = append(patterns, `^[ \t]*\[`+regexp.QuoteMeta(table)+`\].*\n(?:[ \t]*(?:[^\[\s].*)?\n)*?[ \t]*version[ \t]*=[ \t]*["'](`+anyVersion+`)["']`)
	}
	outsideStrings := func(start, _ int) bool {
		return strings.Count(text[:start], `"""`)%2 == 0 && strings.Count(text[:start], `'''`)%2 == 0
	}
	d.try(file, text, outsideStrings, patterns...)
}

// json looks for the key version in the outermost object. The short pattern
// serves unless other objects come first, which the long one steps over.
func (d *detector) json(file string) {
	const (
		deepest = 6
		key     = `*?"version"\s*:\s*"v?(` + anyVersion + `)"`
		// \x5c is a backslash, which a stored pattern cannot double.
		flat = `[^{}"]|"(?:[^"\x5c]|\x5c.)*"`
	)
	text := d.read(file)
	document, err := jsondoc.Parse([]byte(text))
	if err != nil {
		return
	}
	nested := `(?:` + flat + `)`
	for range deepest {
		nested = `(?:` + flat + `|\{` + nested + `*\})`
	}
	stated := func(start, end int) bool {
		return text[start:end] == strings.TrimPrefix(document.Get("version").Text(), "v")
	}
	d.try(file, text, stated, `\A\s*\{[^{}]`+key, `\A\s*\{`+nested+key)
}

// candidate tries an entry of the setting version_candidates.
func (d *detector) candidate(candidate settings.VersionCandidate) {
	if slices.ContainsFunc(d.found, func(found Detected) bool { return found.File == filepath.ToSlash(candidate.File) }) {
		return
	}
	// The built-in patterns cannot tell whose version they see. The manifests have
	// been searched exactly, and a stylesheet that names no theme is a last resort.
	if slices.Contains(settings.Builtin().Defaults.VersionCandidates, candidate) && (candidate.File != "style.css" || len(d.found) > 0) {
		return
	}
	d.try(candidate.File, d.read(candidate.File), func(int, int) bool { return true }, candidate.Pattern)
}
