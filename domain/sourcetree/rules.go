package sourcetree

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/component"
	"homeboy/domain/fault"
)

// Rules says what a walk leaves out, besides links and what git ignores.
type Rules struct {
	// SkipAnywhere and SkipAtTop are names of folders.
	SkipAnywhere, SkipAtTop []string
	// SkipHidden leaves out files and folders whose names start with a dot.
	SkipHidden bool
	// Exclude holds globs, relative to the root. One that matches a folder
	// excludes all that it holds.
	Exclude []string
	// Include, unless empty, holds such globs for the only files to list.
	Include []string
}

// ForAudit skips dependency and build folders at any depth, and what the scopes
// leave out of audits. The scopes may be nil.
func ForAudit(scopes *component.Scopes) Rules {
	rules := Rules{SkipAnywhere: slices.Concat(dependencyFolders(), buildFolders())}
	if scopes != nil {
		scope := scopes.Audit.Over(scopes.Defaults)
		rules.Include, rules.Exclude = scope.Include, scope.Exclude
	}
	return rules
}

// ForRefactor skips build folders at the top only, since deeper ones with such
// names hold code that must follow a change. The scopes may be nil.
func ForRefactor(scopes *component.Scopes) Rules {
	rules := Rules{SkipAnywhere: append(dependencyFolders(), "__pycache__"), SkipAtTop: buildFolders()}
	if scopes != nil {
		scope := scopes.Refactor.Over(scopes.Defaults)
		rules.Include, rules.Exclude = scope.Include, scope.Exclude
	}
	return rules
}

func dependencyFolders() []string { return []string{"node_modules", "vendor", ".git", ".svn", ".hg"} }

func buildFolders() []string { return []string{"build", "dist", "target", "cache", "tmp"} }

// Match reports whether a path fits a glob, in which * stops at a slash and **
// does not. A malformed glob matches nothing: refuse it first with CheckGlob.
func Match(glob, file string) bool {
	return doublestar.MatchUnvalidated(strings.TrimPrefix(glob, "./"), file)
}

// CheckGlob refuses a malformed glob, naming the setting that holds it.
func CheckGlob(key, glob string) error {
	if doublestar.ValidatePattern(glob) {
		return nil
	}
	return fault.InvalidValue(key, glob, "%q is not a valid glob", glob).
		Hint("Close each [ and {, or put a backslash before it")
}

func (r Rules) check() error {
	for _, glob := range slices.Concat(r.Include, r.Exclude) {
		if err := CheckGlob("scopes", glob); err != nil {
			return err
		}
	}
	return nil
}

func (r Rules) skips(file string, isFolder bool) bool {
	name := path.Base(file)
	if name == ".git" || r.SkipHidden && strings.HasPrefix(name, ".") {
		return true
	}
	if isFolder && (slices.Contains(r.SkipAnywhere, name) || slices.Contains(r.SkipAtTop, file)) {
		return true
	}
	if included := (component.Scope{Include: r.Include}); !isFolder && !included.Admits(file) {
		return true
	}
	return slices.ContainsFunc(r.Exclude, func(glob string) bool { return Match(strings.TrimSuffix(glob, "/"), file) })
}

// Admits reports whether the rules let a walk reach a file, which need not exist.
func (r Rules) Admits(file string) bool {
	for dir := path.Dir(file); dir != "."; dir = path.Dir(dir) {
		if r.skips(dir, true) {
			return false
		}
	}
	return !r.skips(file, false)
}
