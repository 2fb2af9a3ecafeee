package dumptext

import (
	"bytes"
	"net/url"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A decoder appends what the first escape or byte of a text stands for, and
// says how long that was.
type decoder func(dst, text []byte) (decoded []byte, length int)

// inJSON searches the JSON string that holds text[at], and returns its bounds.
func (s *searcher) inJSON(text []byte, at, base int) (from, to int) {
	from = at
	for from > 0 && (text[from-1] != '"' || escaped(text, from-1)) {
		from--
	}
	for to = at; to < len(text) && text[to] != '"'; to++ {
		if text[to] == '\\' {
			to++
		}
	}
	if from == 0 || to >= len(text) || bytes.IndexByte(text[at:to], '\\') < 0 {
		return 0, 0
	}
	slash := bytes.IndexByte(text[from:to], '/')
	slashes := slash >= 0 && escaped(text[from:to], slash)
	s.layer(text[from:to], base+from, fromJSON, func(text string) string { return inJSON(text, slashes) })
	return from, to
}

// inURL searches the URL-encoded text that holds text[at], and returns its bounds.
func (s *searcher) inURL(text []byte, at, base int) (from, to int) {
	encoded := func(c byte) bool { return isNamePart(c) || strings.IndexByte("%+~*!'()", c) >= 0 }
	for to = at; to < len(text) && encoded(text[to]); {
		to++
	}
	for from = at; from > 0 && encoded(text[from-1]); {
		from--
	}
	s.layer(text[from:to], base+from, fromURL, func(text string) string {
		return strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
	})
	return from, to
}

// layer searches what an escaped text stands for, since lengths count those
// bytes. It carries the edits back, so that all else keeps its spelling.
func (s *searcher) layer(text []byte, base int, decode decoder, encode func(string) string) {
	var plain []byte
	pos := 0
	advance := func(until int) int {
		for pos < len(text) && len(plain) < until {
			var n int
			plain, n = decode(plain, text[pos:])
			pos += n
		}
		return base + pos
	}
	advance(len(text))
	s.value(plain, 0)
	plain, pos = plain[:0], 0
	for i, e := range s.edits {
		s.edits[i] = edit{advance(e.from), advance(e.to), encode(e.text)}
	}
}

func fromJSON(dst, text []byte) ([]byte, int) {
	if text[0] != '\\' || len(text) < 2 {
		return append(dst, text[0]), 1
	}
	if n := strings.IndexByte(`"\/bfnrt`, text[1]); n >= 0 {
		return append(dst, "\"\\/\b\f\n\r\t"[n]), 2
	}
	first, ok := hexAfter(text, `\u`, 4)
	if !ok {
		return append(dst, '\\'), 1
	}
	if second, ok := hexAfter(text[6:], `\u`, 4); ok && utf16.IsSurrogate(first) {
		return utf8.AppendRune(dst, utf16.DecodeRune(first, second)), 12
	}
	return utf8.AppendRune(dst, first), 6
}

func fromURL(dst, text []byte) ([]byte, int) {
	if c, ok := hexAfter(text, "%", 2); ok {
		return append(dst, byte(c)), 3
	}
	if text[0] == '+' {
		return append(dst, ' '), 1
	}
	return append(dst, text[0]), 1
}

func hexAfter(text []byte, mark string, digits int) (rune, bool) {
	rest, ok := bytes.CutPrefix(text, []byte(mark))
	if !ok || len(rest) < digits {
		return 0, false
	}
	n, err := strconv.ParseUint(string(rest[:digits]), 16, 16)
	return rune(n), err == nil
}
