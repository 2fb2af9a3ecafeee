package wordpress

import (
	"slices"
	"strings"
)

// Neighbours finds the prefixes of other sites that start with a site's own, such as wp_shop_ beside wp_.
func Neighbours(prefix string, tables []string) (others []string) {
	// Any one pair marks a site, so one that has lost a table is still known.
	marks := [][2]string{{"options", "posts"}, {"postmeta", "term_taxonomy"}, {"term_relationships", "commentmeta"}}
	for _, table := range tables {
		for _, pair := range marks {
			other, marked := strings.CutSuffix(table, pair[0])
			rest, longer := strings.CutPrefix(other, prefix)
			if !marked || !longer || rest == "" || !slices.Contains(tables, other+pair[1]) || slices.Contains(others, other) {
				continue
			}
			number, closed := strings.CutSuffix(rest, "_")
			numbered := closed && number != "" && strings.Trim(number, "0123456789") == ""
			// A network's sub-site has no users of its own.
			if !numbered || slices.Contains(tables, other+"users") || slices.Contains(tables, other+"usermeta") {
				others = append(others, other)
			}
		}
	}
	return others
}

// IsSite reports whether tables make up a site, and are not just a few of its own.
func IsSite(prefix string, tables []string) bool {
	return !slices.ContainsFunc([]string{"options", "posts", "postmeta", "terms", "comments"}, func(name string) bool {
		return !slices.Contains(tables, prefix+name)
	})
}

// IsNetwork reports whether tables are those of a network.
func IsNetwork(prefix string, tables []string) bool {
	return slices.Contains(tables, prefix+"blogs") && slices.Contains(tables, prefix+"site")
}
