package wordpress

import (
	"slices"
	"strings"
)

// Own picks a site's tables from those of a database. It leaves out those of
// another site whose prefix is longer, such as wp_shop_ beside wp_.
func Own(prefix string, tables []string) []string {
	has := make(map[string]bool, len(tables))
	for _, table := range tables {
		has[table] = true
	}
	var others []string
	for _, table := range tables {
		other, isOptions := strings.CutSuffix(table, "options")
		rest, longer := strings.CutPrefix(other, prefix)
		if !isOptions || !longer || rest == "" || !has[other+"posts"] {
			continue
		}
		number, closed := strings.CutSuffix(rest, "_")
		numbered := closed && number != "" && strings.Trim(number, "0123456789") == ""
		// A network's sub-site has no users of its own.
		if !numbered || !has[prefix+"blogs"] || has[other+"users"] {
			others = append(others, other)
		}
	}
	return slices.DeleteFunc(slices.Clone(tables), func(table string) bool {
		return !strings.HasPrefix(table, prefix) || slices.ContainsFunc(others, func(other string) bool { return strings.HasPrefix(table, other) })
	})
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
