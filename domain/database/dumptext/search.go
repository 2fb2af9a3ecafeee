package dumptext

import (
	"bytes"
	"unicode/utf8"
)

// edit puts text in the place of a value's bytes from one offset to another.
type edit struct {
	from, to int
	text     string
}

// findings are the changes to one value. The edits, which are in order, include
// corrected lengths; replaced counts only the matches.
type findings struct {
	edits             []edit
	replaced, damaged int
}

// maxDepth is how deep PHP itself will unserialize.
const maxDepth = 4096

type searcher struct {
	*Move
	findings
	// unicode says that what is not UTF-8 is not text.
	unicode bool
	depth   int
}

// value searches a text that starts at the offset base. Serialized data may
// stand anywhere in it, as it is or escaped for JSON or a URL.
func (s *searcher) value(text []byte, base int) {
	if !s.mayMatch(text) {
		return
	}
	done := 0
	for at := nextSerialized(text, 0); at < len(text); at = nextSerialized(text, max(at+1, done)) {
		inner := searcher{Move: s.Move, unicode: s.unicode, depth: s.depth + 1}
		from, to := inner.embedded(text[done:], at-done, base+done)
		if to > 0 {
			s.plain(text[done:done+from], base+done)
			s.edits = append(s.edits, inner.edits...)
			s.replaced, s.damaged = s.replaced+inner.replaced, s.damaged+inner.damaged
			done += to
		} else if len(bytes.TrimSpace(text[:at])) == 0 || s.depth >= maxDepth {
			// Nobody can tell where its strings end, and a repair needs them as they are.
			s.damaged += min(1, len(s.matches(text[done:])))
			return
		}
	}
	s.plain(text[done:], base+done)
}

// embedded searches the serialized data that seems to start at at. It returns
// the part of the text that it has dealt with, which is empty if none.
func (s *searcher) embedded(text []byte, at, base int) (from, to int) {
	switch mark := opener(text[at:]); {
	case s.depth > maxDepth:
		return 0, 0
	case text[at+1] == '%':
		return s.inURL(text, at, base)
	default:
		p := parser{searcher: s, text: text, pos: at, base: base}
		if mark != '\\' && p.item(true) {
			return at, p.pos
		}
		s.findings = findings{}
		return s.inJSON(text, at, base)
	}
}

// nextSerialized finds the next start of a string, an array or an object, or else the end.
func nextSerialized(text []byte, from int) int {
	first := func(colon byte, end int) int {
		for at := from + 1; at < end; at++ {
			i := bytes.IndexByte(text[at:end], colon)
			if i < 0 {
				break
			}
			if at += i; opener(text[at-1:]) != 0 {
				return at - 1
			}
		}
		return end
	}
	return first('%', first(':', len(text)))
}

// opener returns the sign that follows the likes of a:2: or s:19:, or else 0.
func opener(text []byte) byte {
	if c := text[0]; c != 'a' && c != 's' && c != 'O' && c != 'C' {
		return 0
	}
	colon := []byte(":")
	if text[1] == '%' {
		colon = []byte("%3A")
	}
	number, ok := bytes.CutPrefix(text[1:], colon)
	rest := bytes.TrimLeft(number, "0123456789")
	sign, closed := bytes.CutPrefix(rest, colon)
	if !ok || !closed || len(rest) == len(number) || len(sign) == 0 || bytes.IndexByte([]byte(`{"\%`), sign[0]) < 0 {
		return 0
	}
	return sign[0]
}

func (s *searcher) plain(text []byte, base int) {
	found := s.matches(text)
	if len(found) == 0 || bytes.IndexByte(text, 0) >= 0 || s.unicode && !utf8.Valid(text) {
		return
	}
	for _, e := range found {
		s.edits = append(s.edits, edit{base + e.from, base + e.to, e.text})
	}
	s.replaced += len(found)
}
