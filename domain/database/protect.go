package database

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

// checkUnprotected refuses a write to a protected table. It ignores letter
// case, as many servers do, and sees through a schema's name.
func (t target) checkUnprotected(work job) error {
	if work.effect == reads {
		return nil
	}
	schema, bare := t.site.Database.Name, strings.ToLower(work.table)
	if dot := strings.LastIndex(bare, "."); dot >= 0 {
		schema, bare = cmp.Or(bare[:dot], schema), bare[dot+1:]
	}
	if firstMatch(t.site.UnlockedTablePatterns, schema, bare) != "" {
		return nil
	}
	const unlock = "To allow it, add the table to the project's unlocked_table_patterns."
	if pattern := firstMatch(t.site.ProtectedTablePatterns, schema, bare); pattern != "" {
		return fault.Invalid("table", "table %q is protected by the pattern %q", work.table, pattern).Hint(unlock)
	}
	for _, ext := range append([]extension.Extension{t.ext}, t.linked...) {
		if work.effect == drops && isCoreTable(bare, t.site.TablePrefix, ext.Platform.Database) {
			return fault.Invalid("table", "table %q is protected by extension %q", work.table, ext.ID).Hint(unlock)
		}
	}
	return nil
}

// firstMatch shows the schema only to patterns with a dot, so that wp_* does
// not match every table of the database wp_shop.
func firstMatch(patterns []string, schema, bare string) string {
	for _, pattern := range patterns {
		name := bare
		if strings.Contains(pattern, ".") {
			name = strings.ToLower(schema) + "." + bare
		}
		if doublestar.MatchUnvalidated(strings.ToLower(pattern), name) {
			return pattern
		}
	}
	return ""
}

// isCoreTable matches the prefix, an optional site number and a protected suffix.
func isCoreTable(name, prefix string, rules extension.Database) bool {
	rest, prefixed := strings.CutPrefix(name, strings.ToLower(cmp.Or(prefix, rules.DefaultTablePrefix)))
	number, unnumbered, _ := strings.Cut(rest, "_")
	numbered := number != "" && strings.Trim(number, "0123456789") == ""
	return prefixed && slices.ContainsFunc(rules.ProtectedSuffixes, func(suffix string) bool {
		return strings.EqualFold(suffix, rest) || numbered && strings.EqualFold(suffix, unnumbered)
	})
}
