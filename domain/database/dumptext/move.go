package dumptext

import (
	"fmt"
	"slices"
	"strings"
)

// Site is where a WordPress site lives. An address or a path that is empty on
// either side of a move is not replaced.
type Site struct {
	// Address is the home address, such as https://example.com/shop.
	Address string
	// Path is the site's folder on its server.
	Path string
	// Prefix is the table prefix, which may be empty.
	Prefix string
	// Domains, for a network that is moved, are the values of the domain column
	// of its blogs table. Those under the site's own domain move with it.
	Domains []string
}

// Pair is one more replacement. If Old is an address, a domain or an absolute
// path, longer ones are spared; any other text is replaced wherever it stands.
type Pair struct{ Old, New string }

// Move turns one site's values into another's. It holds no state, and may be
// used for several dumps.
type Move struct {
	from, to string
	groups   []group
	// homes are the addresses that move, for the tables that hold their parts.
	homes [][2]address
}

// NewMove prepares the replacement of one site's address, path and table
// prefix by another's. Where several things match, the first to start wins,
// then the longest, then the extra pairs; what is put in is not searched again.
func NewMove(from, to Site, extra ...Pair) (*Move, error) {
	m := &Move{from: from.Prefix, to: to.Prefix}
	for _, pair := range extra {
		if pair.Old == "" {
			return nil, fmt.Errorf("the text to replace by %q is empty", pair.New)
		}
		m.addPair(pair)
	}
	if from.Address != "" && to.Address != "" {
		if err := m.addSites(from, to); err != nil {
			return nil, err
		}
	}
	old, fresh := strings.TrimRight(from.Path, "/"), strings.TrimRight(to.Path, "/")
	if old != "" && fresh != "" && old != fresh {
		m.add(old, fresh, path)
	}
	return m, nil
}

type address struct{ scheme, host, path string }

func parseAddress(text string) (a address, ok bool) {
	scheme, rest, found := strings.Cut(strings.TrimRight(text, "/"), "//")
	if !found {
		scheme, rest = "", scheme
	}
	a.scheme = strings.ToLower(scheme)
	a.host, _, _ = strings.Cut(rest, "/")
	a.path = rest[len(a.host):]
	return a, a.host != "" && !strings.ContainsAny(rest, " \t\n\"'<>?#@") && slices.Contains([]string{"", "http:", "https:"}, a.scheme)
}

func (m *Move) addSites(from, to Site) error {
	var home [2]address
	for i, text := range []string{from.Address, to.Address} {
		var ok bool
		if home[i], ok = parseAddress(text); !ok {
			return fmt.Errorf("%q is not a site's address, such as https://example.com", text)
		}
	}
	if home[0] == home[1] {
		return nil
	}
	m.addAddress(home[0], home[1])
	// WordPress puts the sub-sites of www.example.com under example.com.
	for _, domain := range slices.Compact(slices.Sorted(slices.Values(from.Domains))) {
		name, under := strings.CutSuffix(domain, "."+strings.TrimPrefix(home[0].host, "www."))
		if under && domain != home[0].host {
			old, fresh := home[0], home[1]
			old.host, fresh.host = domain, name+"."+strings.TrimPrefix(fresh.host, "www.")
			m.addAddress(old, fresh)
		}
	}
	return nil
}

func (m *Move) addAddress(old, fresh address) {
	m.homes = append(m.homes, [2]address{old, fresh})
	from, to := "//"+old.host+old.path, "//"+fresh.host+fresh.path
	if fresh.scheme != "" {
		m.add("http:"+from, fresh.scheme+to, link)
		m.add("https:"+from, fresh.scheme+to, link)
	}
	m.add(from, to, link)
}

func (m *Move) addPair(pair Pair) {
	old, isAddress := parseAddress(pair.Old)
	fresh, toAddress := parseAddress(pair.New)
	switch {
	case isAddress && toAddress && old.scheme != "" && fresh.scheme != "":
		m.addAddress(old, fresh)
	case isAddress && strings.Contains(pair.Old, "//"):
		m.add(pair.Old, pair.New, link)
	case isAddress && isAlnum(old.host[0]) && strings.ContainsAny(strings.TrimRight(old.host, ".:"), ".:"):
		m.add(pair.Old, pair.New, domain)
	case pair.Old[0] == '/':
		m.add(pair.Old, pair.New, path)
	default:
		m.add(pair.Old, pair.New, literal)
	}
}

// rename gives a name the destination's table prefix, if it has the source's.
func (m *Move) rename(name string) string {
	if m == nil || !strings.HasPrefix(name, m.from) {
		return name
	}
	return m.to + name[len(m.from):]
}
