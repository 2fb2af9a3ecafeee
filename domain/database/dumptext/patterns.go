package dumptext

import (
	"bytes"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// kind says what would make a match part of something longer.
type kind uint8

const (
	literal kind = iota
	link
	domain
	path
)

// pattern is one spelling of one replacement.
type pattern struct {
	old, fresh string
	kind       kind
	// offset is where the group's needle stands in old.
	offset int
}

// group holds the patterns that share a needle: a part of them that no
// escaping changes, so that it can be looked for in the dump as it is.
type group struct {
	needle []byte
	// rare is the place of the needle's least common byte.
	rare int
	// patterns are filed by what comes just before the needle, so that a
	// network's many sub-domains are not all tried at each find.
	patterns map[string][]pattern
}

// keyLength is how many bytes before the needle a pattern is filed by, if it has so many.
const keyLength = 4

func newGroup(needle string) group {
	const commonFirst = "etaoinsrlchdpum012-gfwby.3456789vkxjqz"
	g := group{needle: []byte(needle), patterns: map[string][]pattern{}}
	rank := func(i int) uint { return uint(strings.IndexByte(commonFirst, needle[i])) }
	for i := range len(needle) - 1 {
		if rank(i) > rank(g.rare) {
			g.rare = i
		}
	}
	return g
}

// index finds the needle. bytes.Index stops at each byte like the first that
// it is given, so it is given the needle from its rarest byte on.
func (g *group) index(text []byte) int {
	for at := 0; at+len(g.needle) <= len(text); at++ {
		i := bytes.Index(text[at+g.rare:], g.needle[g.rare:])
		if i < 0 {
			break
		}
		if at += i; bytes.HasPrefix(text[at:], g.needle) {
			return at
		}
	}
	return -1
}

func (m *Move) add(old, fresh string, k kind) {
	needle := needleOf(old)
	i := slices.IndexFunc(m.groups, func(g group) bool { return strings.HasSuffix(needle, string(g.needle)) })
	if i < 0 {
		i, m.groups = len(m.groups), append(m.groups, newGroup(needle))
	}
	g, news := &m.groups[i], spellings(fresh)
	for n, spelled := range spellings(old) {
		offset, key := strings.Index(spelled, string(g.needle)), ""
		if offset >= keyLength {
			key = spelled[offset-keyLength : offset]
		}
		// Where two spellings are the same, the plainer one is meant.
		if !slices.ContainsFunc(g.patterns[key], func(p pattern) bool { return p.old == spelled }) {
			g.patterns[key] = append(g.patterns[key], pattern{spelled, news[n], k, offset})
		}
	}
}

func needleOf(text string) (needle string) {
	text = strings.TrimPrefix(strings.TrimPrefix(text, "http:"), "https:")
	escapable := func(c rune) bool { return c >= utf8.RuneSelf || !isNamePart(byte(c)) || c == '_' }
	for _, part := range strings.FieldsFunc(text, escapable) {
		if len(part) > len(needle) {
			needle = part
		}
	}
	return strings.TrimPrefix(needle, "www.")
}

func isNamePart(c byte) bool { return isAlnum(c) || c == '.' || c == '-' || c == '_' }

// spellings gives a text as it is, in JSON to three levels, and in URLs.
func spellings(text string) []string {
	json, query := inJSON(text, true), url.QueryEscape(text)
	lower := []byte(query)
	for i, c := range lower {
		if c == '%' {
			copy(lower[i:], bytes.ToLower(lower[i:i+3]))
		}
	}
	raw := strings.ReplaceAll(query, "+", "%20")
	return []string{
		text, json, inJSON(text, false), strings.ReplaceAll(text, "/", `\/`),
		inJSON(json, true), inJSON(json, false), inJSON(inJSON(json, true), true),
		query, raw, string(lower), url.QueryEscape(query), url.QueryEscape(json),
		strings.ReplaceAll(raw, "%2F", "/"), strings.ReplaceAll(raw, "%3A", ":"),
	}
}

// inJSON spells text as PHP does inside a JSON string.
func inJSON(text string, slashes bool) string {
	var out strings.Builder
	for _, c := range text {
		switch n := strings.IndexRune("\"\\\n\r\t", c); {
		case n >= 0:
			out.WriteString(`\` + `"\nrt`[n:n+1])
		case c == '/' && slashes:
			out.WriteString(`\/`)
		case c < ' ' || c >= utf8.RuneSelf:
			for _, unit := range utf16.AppendRune(nil, c) {
				fmt.Fprintf(&out, `\u%04x`, unit)
			}
		default:
			out.WriteRune(c)
		}
	}
	return out.String()
}

func (m *Move) mayMatch(text []byte) bool {
	for i := range m.groups {
		if m.groups[i].index(text) >= 0 {
			return true
		}
	}
	return false
}

// matches returns the replacements in a plain text, in order and apart.
func (m *Move) matches(text []byte) []edit {
	var found []edit
	for i := range m.groups {
		found = m.groups[i].appendMatches(found, text)
	}
	slices.SortStableFunc(found, func(a, b edit) int {
		if a.from != b.from {
			return a.from - b.from
		}
		return b.to - a.to
	})
	kept, done := found[:0], 0
	for _, e := range found {
		if e.from < done {
			continue
		}
		if done = e.to; string(text[e.from:e.to]) != e.text {
			kept = append(kept, e)
		}
	}
	return kept
}

func (g *group) appendMatches(found []edit, text []byte) []edit {
	for at := 0; at < len(text); at++ {
		i := g.index(text[at:])
		if i < 0 {
			break
		}
		at += i
		found = appendFitting(found, g.patterns[""], text, at)
		if at >= keyLength {
			found = appendFitting(found, g.patterns[string(text[at-keyLength:at])], text, at)
		}
	}
	return found
}

// appendFitting tries patterns on the needle that stands at at.
func appendFitting(found []edit, patterns []pattern, text []byte, at int) []edit {
	for _, p := range patterns {
		from := at - p.offset
		to := from + len(p.old)
		if from >= 0 && to <= len(text) && string(text[from:to]) == p.old && p.standsAlone(text[:from], text[to:]) {
			found = append(found, edit{from, to, p.fresh})
		}
	}
	return found
}

func (p *pattern) standsAlone(before, after []byte) bool {
	switch {
	case p.kind == literal:
		return true
	case p.kind == domain && (bytes.HasSuffix(before, []byte("@")) || bytes.HasSuffix(before, []byte("%40"))),
		p.kind != link && endsInName(before):
		return false
	}
	closed := strings.HasSuffix(p.old, "/") || strings.HasSuffix(p.old, "2F") || strings.HasSuffix(p.old, "%2f")
	return closed || !goesOn(after, p.kind)
}

// endsInName reports whether a text ends in part of a name, and not in an
// escape such as \n, \u0022 or %2F.
func endsInName(text []byte) bool {
	n := len(text)
	ends := func(mark string, length int) bool {
		return n >= length && bytes.HasPrefix(text[n-length:], []byte(mark))
	}
	return n > 0 && isNamePart(text[n-1]) && !ends(`\`, 2) && !ends(`\u`, 6) && !ends("%", 3) && !ends("%25", 5)
}

// goesOn reports whether what follows a match makes it a longer name, as
// opposed to the full stop of a sentence or the end of a comment.
func goesOn(after []byte, k kind) bool {
	rest := bytes.TrimLeft(after, ".-_")
	if len(rest) == 0 {
		return false
	}
	if isAlnum(rest[0]) || rest[0] == '@' || rest[0] == '/' && len(rest) < len(after) {
		return true
	}
	for _, colon := range []string{":", "%3A", "%3a", "%253A"} {
		if port, ok := bytes.CutPrefix(after, []byte(colon)); ok {
			return k != path && len(port) > 0 && isDigit(port[0])
		}
	}
	// Scripts that use no spaces run on after an address; the others spell a longer one.
	c, _ := utf8.DecodeRune(rest)
	return c >= utf8.RuneSelf && unicode.In(c, unicode.Latin, unicode.Cyrillic, unicode.Greek)
}
