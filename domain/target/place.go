// Package target reads and replaces a folder or file on a server, so that it is
// always wholly old or wholly new. Every decision is made here; the embedded
// scripts carry them out with nothing but sh and everyday tools.
package target

import (
	"crypto/sha256"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/shell"
)

// stateFolder holds locks, records and kept releases. Wherever it appears inside
// a target, it is preserved.
const stateFolder = ".homeboy"

// Place says what a deploy replaces, and what it leaves alone there.
type Place struct {
	// Dir is the target folder, as a clean absolute path.
	Dir string
	// Base is the site's folder, whose absence suggests a typing error.
	Base string
	// File narrows the place to one file in Dir.
	File string
	// StatePath holds the state, in place of Dir's parent.
	StatePath string
	// Preserve and Volatile are globs, relative to Dir.
	Preserve, Volatile []string
	// VersionFile, relative to Dir, is read along with the target.
	VersionFile string
}

// name is the last part of the path that gets replaced.
func (p Place) name() string { return path.Base(path.Join(p.Dir, p.File)) }

func (p Place) stateDir() string {
	if p.StatePath == "" {
		return path.Join(path.Dir(p.Dir), stateFolder, path.Base(p.Dir))
	}
	// One state path may serve targets of the same name.
	sum := sha256.Sum256([]byte(p.Dir))
	return path.Join(p.StatePath, stateFolder, fmt.Sprintf("%s-%x", path.Base(p.Dir), sum[:6]))
}

// aim points the scripts at the place.
func (p Place) aim() string {
	owned, volatile := append([]string{"**/" + stateFolder}, p.Preserve...), p.Volatile
	if p.File != "" {
		owned, volatile = nil, nil
	}
	selective := ""
	if len(owned)+len(volatile) > 1 {
		selective = "yes"
	}
	return call("aim", strings.TrimSuffix(path.Dir(p.Dir), "/"), path.Base(p.Dir), p.stateDir(), p.File, findTest(owned), findTest(volatile), selective)
}

func (p Place) checkBase() string { return call("check_base", p.Base) }

// showVersion asks for the version file under a folder, given as shell text.
func (p Place) showVersion(folder string) string {
	if p.VersionFile == "" {
		return ":"
	}
	return "show_file version " + folder + strings.TrimPrefix(call("", "/"+p.VersionFile), " ")
}

func (p Place) showLiveVersion() string { return p.showVersion(`"$parent/$base"`) }

// exempts reports whether a path is preserved or volatile, or lies under one that is.
func (p Place) exempts(name string) bool {
	if p.File != "" {
		return false
	}
	globs := slices.Concat(p.Preserve, p.Volatile)
	for ; name != "."; name = path.Dir(name) {
		if path.Base(name) == stateFolder ||
			slices.ContainsFunc(globs, func(glob string) bool { return doublestar.MatchUnvalidated(tidyGlob(glob), name) }) {
			return true
		}
	}
	return false
}

// Literal returns the glob that matches exactly one path.
func Literal(name string) string {
	return strings.NewReplacer(`\`, `\\`, `*`, `\*`, `?`, `\?`, `[`, `\[`, `{`, `\{`, `}`, `\}`).Replace(name)
}

// findTest writes the test with which find(1) picks the paths that globs match.
func findTest(globs []string) string {
	var words []string
	for _, glob := range globs {
		for _, plain := range expandBraces(glob) {
			words = append(append(words, "-o"), findWords(tidyGlob(plain))...)
		}
	}
	if len(words) == 0 {
		return "-path /none" // paths start with a dot, and GNU find warns of a pattern that ends in a slash
	}
	return shell.Join(words[1:]...)
}
