package component

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/fault"
)

// Over lays a scope over the defaults: both exclude, and its own include, if it
// has one, replaces theirs. Either may be nil.
func (s *Scope) Over(defaults *Scope) (joined Scope) {
	for _, scope := range []*Scope{defaults, s} {
		if scope == nil {
			continue
		}
		joined.Exclude = append(joined.Exclude, scope.Exclude...)
		if len(scope.Include) > 0 {
			joined.Include = scope.Include
		}
	}
	return joined
}

// Narrows reports whether the scope has any glob.
func (s *Scope) Narrows() bool { return len(s.Include)+len(s.Exclude) > 0 }

// Check refuses a malformed glob, which would match nothing.
func (s *Scope) Check() error {
	for _, glob := range slices.Concat(s.Include, s.Exclude) {
		if !doublestar.ValidatePattern(glob) {
			return fault.InvalidValue("scopes", glob, "%q is not a valid glob", glob).Hint("Close each [ and {, or put a backslash before it")
		}
	}
	return nil
}

// Admits reports whether a file, relative to the component, is in the scope. A
// glob that matches a folder covers all that it holds.
func (s *Scope) Admits(file string) bool {
	return (len(s.Include) == 0 || covers(s.Include, file)) && !covers(s.Exclude, file)
}

func covers(globs []string, file string) bool {
	return slices.ContainsFunc(globs, func(glob string) bool {
		glob = strings.Trim(strings.TrimPrefix(glob, "./"), "/")
		for at := file; at != "." && at != "/"; at = path.Dir(at) {
			if doublestar.MatchUnvalidated(glob, at) {
				return true
			}
		}
		return false
	})
}
