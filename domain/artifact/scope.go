package artifact

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/fault"
)

// Scope says which files ship. The zero value ships all.
type Scope struct {
	// Each holds globs with a NUL after every one, so that a Scope can key a map.
	include, exclude string
}

// NewScope ships what matches include, or everything if that is empty, less what
// matches exclude. A glob that matches a folder covers all that it holds.
func NewScope(include, exclude []string) Scope { return Scope{joinGlobs(include), joinGlobs(exclude)} }

func joinGlobs(globs []string) string {
	var joined strings.Builder
	for _, glob := range globs {
		joined.WriteString(strings.Trim(strings.TrimPrefix(glob, "./"), "/") + "\x00")
	}
	return joined.String()
}

func splitGlobs(joined string) []string {
	return strings.FieldsFunc(joined, func(character rune) bool { return character == 0 })
}

// Narrows reports whether the scope has any glob.
func (s Scope) Narrows() bool { return s != Scope{} }

// Check refuses a malformed glob, which would match nothing.
func (s Scope) Check() error {
	for _, glob := range splitGlobs(s.include + s.exclude) {
		if !doublestar.ValidatePattern(glob) {
			return fault.InvalidValue("scopes", glob, "%q in scopes.deploy is not a valid glob", glob).
				Hint("Close each [ and {, or put a backslash before it")
		}
	}
	return nil
}

// LeavesOut returns those of the files that must not ship.
func (s Scope) LeavesOut(files []string) []string {
	return slices.DeleteFunc(slices.Clone(files), s.matcher().admits)
}

// matcher is a scope that knows under which folders the artifact's root also goes.
type matcher struct {
	include, exclude, origins []string
}

func (s Scope) matcher(origins ...string) matcher {
	return matcher{splitGlobs(s.include), splitGlobs(s.exclude), slices.Compact(append([]string{""}, origins...))}
}

func (m matcher) admits(name string) bool { return m.includes(name) && !m.excludes(name) }

func (m matcher) includes(name string) bool { return len(m.include) == 0 || m.covers(m.include, name) }

func (m matcher) excludes(name string) bool { return len(m.exclude) > 0 && m.covers(m.exclude, name) }

func (m matcher) covers(globs []string, name string) bool {
	for _, origin := range m.origins {
		for at := path.Join(origin, name); at != "." && at != "/"; at = path.Dir(at) {
			if slices.ContainsFunc(globs, func(glob string) bool { return doublestar.MatchUnvalidated(glob, at) }) {
				return true
			}
		}
	}
	return false
}

// applyScope keeps the entries that ship, and the folders above them.
func (a *Artifact) applyScope(scope matcher) {
	if len(scope.include)+len(scope.exclude) == 0 {
		return
	}
	kept := map[string]bool{}
	for _, entry := range a.Entries {
		if scope.admits(entry.Path) {
			for at := entry.Path; at != "." && !kept[at]; at = path.Dir(at) {
				kept[at] = true
			}
		} else if entry.Kind != Folder {
			a.leftOut = append(a.leftOut, entry.Path)
		}
	}
	a.Entries = slices.DeleteFunc(a.Entries, func(entry Entry) bool { return !kept[entry.Path] })
}
