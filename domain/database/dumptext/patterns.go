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
	needle   []byte
	patterns []pattern
}

func (m *Move) add(old, fresh string, k kind) {
	needle := needleOf(old)
	i := slices.IndexFunc(m.groups, func(g group) bool { return string(g.needle) == needle })
	if i < 0 {
		i, m.groups = len(m.groups), append(m.groups, group{needle: []byte(needle)})
	}
	g, news := &m.groups[i], spellings(fresh)
	for n, spelled := range spellings(old) {
		// Where two spellings are the same, the plainer one is meant.
		if !slices.ContainsFunc(g.patterns, func(p pattern) bool { return p.old == spelled }) {
			g.patterns = append(g.patterns, pattern{spelled, news[n], k, strings.Index(spelled, needle)})
		}
	}
}

func needleOf(text string) (needle string) {
	text = strings.TrimPrefix(strings.TrimPrefix(text, "http:"), "https:")
	for _, part := range strings.FieldsFunc(text, func(c rune) bool { return c >= utf8.RuneSelf || !isNamePart(byte(c)) || c == '_' }) {
		if len(part) > len(needle) {
			needle = part
		}
	}
	return needle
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
		if bytes.Contains(text, m.groups[i].needle) {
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
		i := bytes.Index(text[at:], g.needle)
		if i < 0 {
			break
		}
		at += i
		for n := range g.patterns {
			p := &g.patterns[n]
			from := at - p.offset
			to := from + len(p.old)
			if from >= 0 && to <= len(text) && text[from] == p.old[0] && string(text[from:to]) == p.old &&
				p.standsAlone(text[:from], text[to:]) {
				found = append(found, edit{from, to, p.fresh})
			}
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
