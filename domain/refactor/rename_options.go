package refactor

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/naming"
	"homeboy/domain/sourcetree"
)

// The scopes of a rename.
const (
	ScopeAll    = "all"
	ScopeCode   = "code"
	ScopeConfig = "config"
)

// RenameOptions says what to rename, and where.
type RenameOptions struct {
	From, To string
	Literal  bool
	Scope    string
	// Files and Exclude are globs. With no Files, all are included.
	Files, Exclude []string
	NoFileRenames  bool
	// Force writes although a name would be declared twice.
	Force bool
}

func (o RenameOptions) check() error {
	for _, name := range [][2]string{{"from", o.From}, {"to", o.To}} {
		flag, value := name[0], name[1]
		if value == "" {
			return fault.Invalid(flag, "--%s is empty", flag).Hint("Give a name. To delete text, use: homeboy refactor transform")
		}
		if !o.Literal && !naming.HasWords(value) {
			return fault.Invalid(flag, "--%s %q holds no word", flag, value).Hint("To replace exact text, add --literal.")
		}
	}
	if !slices.Contains([]string{ScopeAll, ScopeCode, ScopeConfig}, o.Scope) {
		return fault.Invalid("scope", "%q is not a scope", o.Scope).Hint("Choose all, code or config.")
	}
	if err := checkGlobs("files", o.Files...); err != nil {
		return err
	}
	return checkGlobs("exclude", o.Exclude...)
}

func checkGlobs(field string, globs ...string) error {
	for _, glob := range globs {
		if glob == "" || sourcetree.CheckGlob(field, glob) != nil {
			return fault.Invalid(field, "%s: %q is not a valid glob", field, glob).Hint("A glob is relative to the root, such as src/**/*.php.")
		}
	}
	return nil
}

func (o RenameOptions) replacer() *naming.Replacer {
	if o.Literal {
		return naming.Literal(o.From, o.To)
	}
	return naming.Styled(o.From, o.To)
}

func (o RenameOptions) covers(file string) bool {
	isConfig := slices.Contains([]string{".json", ".toml", ".yaml", ".yml"}, strings.ToLower(path.Ext(file)))
	if o.Scope != ScopeAll && isConfig != (o.Scope == ScopeConfig) {
		return false
	}
	return len(o.Files) == 0 || slices.ContainsFunc(o.Files, func(glob string) bool { return sourcetree.Match(glob, file) })
}
