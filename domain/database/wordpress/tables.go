package wordpress

import (
	"slices"
	"strings"
)

// Neighbours finds the prefixes of other sites that start with a site's own, such as wp_shop_ beside wp_.
func Neighbours(prefix string, tables []string) (others []string) {
	for _, table := range tables {
		other, isOptions := strings.CutSuffix(table, "options")
		rest, longer := strings.CutPrefix(other, prefix)
		if !isOptions || !longer || rest == "" || !slices.Contains(tables, other+"posts") {
			continue
		}
		number, closed := strings.CutSuffix(rest, "_")
		numbered := closed && number != "" && strings.Trim(number, "0123456789") == ""
		// A network's sub-site has no users of its own.
		if !numbered || slices.Contains(tables, other+"users") {
			others = append(others, other)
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
