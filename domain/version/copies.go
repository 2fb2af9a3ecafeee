package version

import (
	"context"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A copy is a place outside the manifests that gives a name to the version, such
// as a constant. The same number also stands in code by chance, so the less its
// name says, the more earlier releases must have moved it.
type evidence int

const (
	// byName is enough for a constant that is plainly called the version.
	byName evidence = iota
	byOneRelease
	byTwoReleases
)

type copyOfVersion struct {
	Detected

	needs evidence
	// label matches every place in the file that has the same name.
	label string
}

// copies finds the places that repeat the current version, or still hold that of a recent release.
func (f *folder) copies(ctx context.Context, current string) (found []Detected) {
	wanted, final := []string{current}, f.tags.Final()
	for _, tag := range final[:min(len(final), f.lag)] {
		wanted = append(wanted, tag.Version)
	}
	scanner := newCopyScanner()
	for _, file := range f.own {
		if !mayHoldCopy(file) {
			continue
		}
		text := f.peek(file)
		if !slices.ContainsFunc(wanted, func(version string) bool { return strings.Contains(text, version) }) {
			continue
		}
		for _, place := range f.copiesIn(file, scanner) {
			if slices.Contains(wanted, place.Version) && (place.Version == current || f.heldItsTag(ctx, place.Detected)) && f.isOwn(ctx, place) {
				found = append(found, place.Detected)
			}
		}
	}
	return found
}

func (f *folder) isOwn(ctx context.Context, place copyOfVersion) bool {
	past := f.recordOf(ctx, place.Detected)
	if place.needs == byName {
		return !past.still
	}
	// A list of releases gains an entry each time, and must not have its newest one rewritten.
	text, earlier := f.read(place.File), f.releasesBefore(place.Version).Latest()
	listed := slices.ContainsFunc(spansOf(place.label, text), func(span [2]int) bool { return text[span[0]:span[1]] == earlier.Version })
	return past.moved >= int(place.needs) && !listed
}

// conventionalPlaces finds the version where Python and Go projects keep it when no manifest does.
func (f *folder) conventionalPlaces() (found []Detected) {
	var conventions []string
	if f.hasAny("pyproject.toml", "setup.py", "setup.cfg") {
		conventions = append(conventions, `(?:src/)?(?:\w+/)?(?:__init__|__about__|_*version_*)\.py`, `\w+\.py`)
	}
	if f.hasAny("go.mod") {
		conventions = append(conventions, `(?:[^/]+/){0,2}version\.go`, `[^/]+\.go`)
	}
	conventional := regexp.MustCompile(`^(?:` + strings.Join(append(conventions, `(?i:\.?version(?:\.txt)?)`), "|") + `)$`)
	scanner := newCopyScanner()
	for _, file := range f.own {
		if !conventional.MatchString(file) || strings.HasSuffix(file, "_test.go") {
			continue
		}
		for _, place := range f.copiesIn(file, scanner) {
			if place.needs == byName {
				found = append(found, place.Detected)
			}
		}
	}
	return found
}

func mayHoldCopy(file string) bool {
	name := strings.ToLower(path.Base(file))
	if isLockFile(name) || strings.Contains(name, ".min.") || strings.Contains(name, "changelog") {
		return false
	}
	return isCode(file) || slices.Contains([]string{
		"", ".version", ".json", ".toml", ".cfg", ".ini", ".yml", ".yaml", ".xml", ".cff", ".properties", ".spec", ".nix",
		".css", ".scss", ".sass", ".less", ".sh", ".ps1", ".mk", ".txt", ".md",
	}, path.Ext(name))
}

func isCode(file string) bool {
	return slices.Contains([]string{".php", ".py", ".go", ".rs", ".js", ".mjs", ".cjs", ".ts", ".rb"}, path.Ext(file))
}

type copyScanner struct{ labelled, versionFile, declared, doubtful *regexp.Regexp }

func newCopyScanner() copyScanner {
	const (
		name = `[@$]?[\w-]*(?:version|release|_ver\b|\bver\b)\w*|html_root_url`
		// What may stand between the name and the version: a type, then a sign, then a quote.
		assignment = `['"\]*]*(?:(?::[ \t]*&?(?:'static )?\w+(?:\[\w+\])?| string)?[ \t]*(?:=>|:=|\?=|[=:>])|['"][ \t]*,|)` +
			`[ \t*]*['"` + "`" + `]?(?:https://docs\.rs/[\w-]+/)?v?`
	)
	return copyScanner{
		labelled:    regexp.MustCompile(`(?i)((` + name + `)` + assignment + `)(\d+\.[\w.+-]*\w|\d+\.\d)`),
		versionFile: regexp.MustCompile(`(?i)^\.?version(?:\.txt)?$`),
		declared:    regexp.MustCompile(`(?i)^\$?_*(?:\w+_)?(?:plugin|theme|app)?(?:version|ver)_*(?:['"][ \t]*,|(?::[^=]+| string)?[ \t]*:?=)[ \t]*['"]v?$`),
		doubtful: regexp.MustCompile(`(?i)^@|(?:^|[$_-])(?:min|minimum|max|maximum|requires?|required|tested|compat\w*|old|previous|last|legacy)|` +
			`(?:db|database|schema|data|php|wp|wordpress|wc|woocommerce|api|sdk|lib|cache|format|protocol|config|settings?|options?|migration|upgrade)[_-]?ver`),
	}
}

// copiesIn lists the places of a file that give a name to some version.
func (f *folder) copiesIn(file string, scanner copyScanner) (found []copyOfVersion) {
	needs := byOneRelease
	whole := f.manifest(file)
	switch {
	case scanner.versionFile.MatchString(path.Base(file)):
		needs, whole = byName, f.tryOnce(file, anywhere, `\A\s*v?(`+anyVersion+`)\s*\z`)
	case strings.HasSuffix(file, "css") || path.Ext(file) == ".less": // the source of style.css, or its mirror image
		needs, whole = byName, f.header(file, themeName)
	}
	for _, place := range whole {
		found = append(found, copyOfVersion{Detected: place, needs: needs, label: place.Pattern})
	}
	// Beyond its own version, a manifest holds those of dependencies.
	if name := path.Base(file); name == "Cargo.toml" || name == "package.json" || name == "composer.json" {
		return found
	}
	for line := range strings.Lines(f.read(file)) {
		const longest = 400 // Longer lines are generated.
		if lower := strings.ToLower(line); len(line) <= longest && (strings.Contains(lower, "ver") || strings.Contains(lower, "release") || strings.Contains(lower, "docs.rs")) {
			found = append(found, f.copyIn(file, line, scanner)...)
		}
	}
	return found
}

func (f *folder) copyIn(file, line string, scanner copyScanner) []copyOfVersion {
	match := scanner.labelled.FindStringSubmatchIndex(line)
	if match == nil {
		return nil
	}
	before, label, name, version := line[:match[0]], line[match[2]:match[3]], line[match[4]:match[5]], line[match[6]:match[7]]
	// Without a sign it is a sentence, such as "since version 1.2.3", which stays true.
	sentence := !strings.HasPrefix(name, "@") && !strings.ContainsAny(label[len(name):], "=:>,")
	prose := path.Ext(file) == ".md" || path.Ext(file) == ".txt"
	if !Valid(version) || sentence || prose && strings.Trim(before, " \t*_-") != "" {
		return nil
	}
	group := `(` + anyVersion + `)`
	short := literal(label) + group
	if !strings.ContainsAny(name[:1], "@$") {
		short = `\b` + short
	}
	holds := func(spans [][2]int) bool { return f.read(file)[spans[0][0]:spans[0][1]] == version }
	indent := before[:len(before)-len(strings.TrimLeft(before, " \t"))]
	rest := literal(before[len(indent):]+label) + group
	var found []copyOfVersion
	for _, place := range f.try(file, holds, short, `^\s*`+rest, `^`+indent+rest) {
		found = append(found, copyOfVersion{Detected: place, needs: scanner.evidenceFor(file, before, label, name), label: short})
	}
	return found
}

func (s copyScanner) evidenceFor(file, before, label, name string) evidence {
	depth := strings.Count(strings.TrimPrefix(file, "src/"), "/")
	near := depth <= 1 || strings.Trim(strings.TrimSuffix(strings.ToLower(path.Base(file)), path.Ext(file)), "_") == "version"
	// A quoted name declares a constant only in define; elsewhere it may name an option that an upgrade sets.
	call := strings.Contains(label, ",") && !strings.Contains(before, "define")
	comment := strings.ContainsAny(strings.TrimSpace(before + "x")[:1], "/*#")
	switch {
	case s.doubtful.MatchString(name):
		return byTwoReleases
	case name == "current_version" && depth == 0 && !isCode(file): // the setting of bumpversion
		return byName
	case isCode(file) && near && !call && !comment && s.declared.MatchString(label):
		return byName
	}
	return byOneRelease
}
