package project

import "strings"

// Serves reports whether an address is the project's domain, whatever its scheme, case or www.
func (p Project) Serves(address string) bool {
	plain := func(text string) string {
		if _, rest, found := strings.Cut(text, "://"); found {
			text = rest
		}
		return strings.TrimPrefix(strings.ToLower(strings.TrimRight(text, "/")), "www.")
	}
	return p.Domain != "" && plain(p.Domain) == plain(address)
}
