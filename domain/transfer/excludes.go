package transfer

import (
	"path"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/fault"
)

// excludes are globs. One with a slash matches paths relative to the source,
// and any other matches names at every depth.
type excludes []string

func parseExcludes(globs []string) (excludes, error) {
	var parsed excludes
	for _, typed := range globs {
		glob := strings.TrimRight(typed, "/")
		if strings.HasPrefix(glob, "./") {
			glob = glob[1:]
		}
		if glob == "" || !doublestar.ValidatePattern(glob) {
			return nil, fault.Invalid("exclude", "%q is not a glob", typed).
				Hint(`Give a name or a relative path, such as '*.log' or cache/pages. Write \[ for a bracket.`)
		}
		parsed = append(parsed, glob)
	}
	return parsed, nil
}

// match reports whether a path, or a folder above it, is left out. So is any
// unfinished copy, which may be this very one.
func (x excludes) match(name string) bool {
	for ; name != "." && name != "/"; name = path.Dir(name) {
		base := path.Base(name)
		if strings.HasPrefix(base, stagePrefix) {
			return true
		}
		for _, glob := range x {
			subject := base
			if strings.Contains(glob, "/") {
				subject = name
			}
			if doublestar.MatchUnvalidated(strings.TrimPrefix(glob, "/"), subject) {
				return true
			}
		}
	}
	return false
}

// forTar returns options for those globs that tar reads as match does, so that
// what they cover is neither read nor sent. tar's * would cross a slash.
func (x excludes) forTar() []string {
	options := []string{"--exclude=" + stagePrefix + "*"}
	for _, glob := range x {
		literal, anchored := glob, strings.Contains(glob, "/")
		if anchored {
			glob = "./" + strings.TrimPrefix(glob, "/")
		} else {
			literal = strings.Trim(glob, "*")
		}
		if strings.Trim(literal, "./") != "" && !strings.ContainsAny(literal, `*?[]{}\`) {
			options = append(options, "--exclude="+glob)
		}
	}
	return options
}

// forFind returns the same globs as the start of an expression for find.
func (x excludes) forFind() (words []string) {
	for _, option := range x.forTar() {
		glob, test := strings.TrimPrefix(option, "--exclude="), "-name"
		if strings.Contains(glob, "/") {
			test = "-path"
		}
		words = append(words, test, glob, "-prune", "-o")
	}
	return words
}
