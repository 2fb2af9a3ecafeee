package dumptext

import (
	"cmp"
	"slices"
	"strings"
)

// role is what a column means to a move.
type role uint8

const (
	spared role = iota
	ordinary
	optionName
	userKey
	siteDomain
	sitePath
)

// roles gives the role of each named column, or of all the table's.
func (m *Move) roles(t *table, names []string) (roles []role) {
	if m == nil {
		return nil
	}
	if names == nil {
		for _, c := range t.columns {
			roles = append(roles, m.role(t.Name, c))
		}
	}
	for _, name := range names {
		named := column{name: name}
		if i := slices.IndexFunc(t.columns, func(c column) bool { return c.name == name }); i >= 0 {
			named = t.columns[i]
		}
		roles = append(roles, m.role(t.Name, named))
	}
	return roles
}

func (m *Move) role(table string, c column) role {
	// Feed readers know a post by its GUID, which only looks like an address.
	if c.binary || c.name == "guid" {
		return spared
	}
	switch afterPrefix(table, m.from) + "." + c.name {
	case "options.option_name":
		return optionName
	case "usermeta.meta_key":
		return userKey
	case "blogs.domain", "site.domain", "signups.domain":
		return siteDomain
	case "blogs.path", "site.path", "signups.path":
		return sitePath
	}
	return ordinary
}

// afterPrefix returns what follows a table prefix and a sub-site's number, or "".
func afterPrefix(name, prefix string) string {
	rest, ok := strings.CutPrefix(name, prefix)
	if !ok {
		return ""
	}
	if after := strings.TrimLeft(rest, "0123456789"); after != rest {
		return strings.TrimPrefix(after, "_")
	}
	return rest
}

// search finds what to change in one value of a row.
func (m *Move) search(row *rows, role role, value []byte, unicode bool) findings {
	var whole string
	switch role {
	case optionName:
		whole = m.key(string(value), "user_roles")
	case userKey:
		whole = m.key(string(value), "capabilities", "user_level", "user-settings", "user-settings-time",
			"dashboard_quick_press_last_post_id", "persisted_preferences", "media_library_mode", "autosave_draft_ids")
	case siteDomain:
		row.domain = string(value)
		_, whole = m.home(row.domain, "")
	case sitePath:
		whole, _ = m.home(row.domain, string(value))
	default:
	}
	if whole != "" && whole != string(value) {
		return findings{edits: []edit{{0, len(value), whole}}, replaced: 1}
	}
	s := searcher{Move: m, unicode: unicode}
	s.value(value, 0)
	return s.findings
}

// key maps one of WordPress's own prefixed keys. A leftover that already has
// the new prefix trades places with it, or it would collide, or come to life.
func (m *Move) key(key string, known ...string) string {
	switch {
	case slices.Contains(known, afterPrefix(key, m.from)):
		return m.rename(key)
	case slices.Contains(known, afterPrefix(key, m.to)):
		return m.from + key[len(m.to):]
	}
	return ""
}

// home maps the two columns in which a network keeps a site's address.
func (m *Move) home(domain, folder string) (newFolder, newDomain string) {
	for _, home := range m.homes {
		if home[0].host != domain {
			continue
		}
		newDomain = cmp.Or(newDomain, home[1].host)
		if rest, ok := strings.CutPrefix(folder, home[0].path+"/"); ok {
			return home[1].path + "/" + rest, newDomain
		}
	}
	return "", newDomain
}
