package version

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/jsondoc"
)

func isLockFile(file string) bool {
	name := path.Base(strings.ReplaceAll(file, `\`, "/"))
	return path.Ext(name) == ".lock" || strings.Contains(name, "-lock.") || name == "npm-shrinkwrap.json"
}

// lockFiles finds where npm and uv repeat the version of a manifest among the targets. Cargo.lock needs no target.
func (f *folder) lockFiles(targets []Detected) (found []Detected) {
	look := func(file string, patterns ...string) {
		for _, pattern := range patterns {
			if slices.Contains(f.own, file) {
				found = append(found, f.tryOnce(file, anywhere, pattern)...)
			}
		}
	}
	npmPackage := func(dir string) string { return `^\s*"` + literal(dir) + `"\s*:\s*\{[^{}]` + jsonVersion }
	for _, target := range targets {
		dir, name := path.Split(target.File)
		switch name {
		case "package.json":
			for _, lock := range []string{"package-lock.json", "npm-shrinkwrap.json"} {
				look(dir+lock, `\A\s*\{[^{}]`+jsonVersion, npmPackage(""))
				if dir != "" {
					look(lock, npmPackage(path.Clean(dir)))
				}
			}
		case "pyproject.toml":
			look("uv.lock", `^version = "(`+anyVersion+`)"\nsource = \{ (?:editable|virtual) = "`+literal(path.Clean(dir))+`" \}`)
		}
	}
	for i := range found {
		found[i].MayLag = true
	}
	return found
}

// siblingRanges finds where the packages of an npm workspace require each other at the current version.
func (f *folder) siblingRanges(targets []Detected, current string) (found []Detected) {
	var files, names []string
	for _, target := range targets {
		name := path.Base(target.File)
		if name == "package.json" || name == "package-lock.json" {
			files = append(files, target.File)
		}
		if name == "package.json" && strings.Contains(target.File, "/") {
			manifest, _ := jsondoc.Parse([]byte(f.read(target.File))) // It was parsed to become a target.
			names = append(names, manifest.Get("name").Text())
		}
	}
	for _, file := range slices.Compact(files) {
		for _, name := range names {
			isCurrent := func(spans [][2]int) bool { return f.read(file)[spans[0][0]:spans[0][1]] == current }
			if name != "" && strings.Contains(f.read(file), `"`+name+`"`) {
				found = append(found, f.try(file, isCurrent, `"`+literal(name)+`"\s*:\s*"[~^]?(`+anyVersion+`)"`)...)
			}
		}
	}
	return found
}

// literal matches text, with any amount of space where it has some.
func literal(text string) string {
	// \x5c is a backslash, which a stored pattern cannot double.
	quoted := strings.ReplaceAll(regexp.QuoteMeta(text), `\\`, `\x5c`)
	return regexp.MustCompile(`[ \t]+`).ReplaceAllLiteralString(quoted, `\s*`)
}
