package sqltext

import (
	"errors"
	"strings"
	"unicode/utf8"
)

type kind int

const (
	// word is a bare keyword or name, in upper case.
	word kind = iota
	// symbol is one byte of punctuation.
	symbol
	// operand is a literal, a variable, or a name that cannot be a keyword.
	operand
)

type token struct {
	kind kind
	text string
	// optional marks what stands in a /*! */ comment, which a server may skip.
	optional bool
}

// surely reports whether every server reads the token as this text.
func (t token) surely(text string) bool { return t.text == text && !t.optional }

var errUnclosed = errors.New("a quote or a comment is never closed")

// scanner splits SQL as MySQL and MariaDB do.
type scanner struct {
	rest string
	// escaping holds the quotes inside which a backslash escapes.
	escaping string
	optional bool
	tokens   []token
}

// scan returns the tokens up to the first error.
func scan(text, escaping string) ([]token, error) {
	s := scanner{rest: text, escaping: escaping}
	err := s.all()
	return s.tokens, err
}

func (s *scanner) all() error {
	for s.rest != "" {
		if err := s.next(); err != nil {
			return err
		}
	}
	return nil
}

func (s *scanner) next() error {
	switch c := s.rest[0]; {
	case isSpace(c):
		s.rest = s.rest[1:]
	case startsLineComment(s.rest):
		_, s.rest, _ = strings.Cut(s.rest, "\n")
	case strings.HasPrefix(s.rest, "--") && s.rest[2] >= utf8.RuneSelf:
		return errors.New("-- stands before a character that some character sets read as a space; put a plain space after it")
	case strings.HasPrefix(s.rest, "/*"):
		return s.blockComment()
	case c == '\'' || c == '"' || c == '`':
		return s.quoted(c)
	case c == '\\':
		return errors.New("a backslash outside quotes is a command to the mysql client")
	case c < ' ' || c == 0x7f:
		return errors.New("it holds a control character outside quotes")
	case isDigit(c):
		s.take(operand, numberLength(s.rest))
	case c == '@':
		s.take(operand, skip(s.rest, 1, isWordByte))
	case isWordByte(c):
		s.name(word, skip(s.rest, 0, isWordByte))
	default:
		s.take(symbol, 1)
	}
	return nil
}

func (s *scanner) take(of kind, length int) {
	found := token{kind: of, optional: s.optional}
	if of != operand {
		found.text = strings.ToUpper(s.rest[:length])
	}
	s.tokens, s.rest = append(s.tokens, found), s.rest[length:]
}

// name takes a name with the parts that dots join to it, as those are never keywords.
func (s *scanner) name(of kind, length int) {
	s.take(of, length)
	for len(s.rest) > 1 && s.rest[0] == '.' && isWordByte(s.rest[1]) && !isDigit(s.rest[1]) {
		s.take(operand, skip(s.rest, 1, isWordByte))
	}
}

func (s *scanner) quoted(quote byte) error {
	escapes := strings.IndexByte(s.escaping, quote) >= 0
	// A doubled quote reads as two texts side by side, which hides nothing.
	for at := 1; at < len(s.rest); at++ {
		switch c := s.rest[at]; {
		case c == '\\' && escapes:
			at++
		case c == quote && quote == '`':
			s.name(operand, at+1)
			return nil
		case c == quote:
			s.take(operand, at+1)
			return nil
		}
	}
	return errUnclosed
}

func (s *scanner) blockComment() error {
	body, rest, closed := strings.Cut(s.rest[2:], "*/")
	code, executable := strings.CutPrefix(strings.TrimPrefix(body, "M"), "!")
	special := executable || strings.HasPrefix(body, "+")
	// Servers and clients disagree about where such a comment would end.
	if special && (strings.ContainsAny(body, "'\"\\;#") || strings.Count(body, "`")%2 == 1 ||
		strings.Contains(body, "--") || strings.Contains(body+"*", "/*")) {
		return errors.New("a /*! */ or /*+ */ comment holds a quote, a semicolon or another comment")
	}
	if !closed {
		return errUnclosed
	}
	s.rest = rest
	if !executable {
		return nil
	}
	inner := scanner{rest: code[skip(code, 0, isDigit):], optional: true}
	err := inner.all()
	s.tokens = append(s.tokens, inner.tokens...)
	return err
}

func startsLineComment(text string) bool {
	return text[0] == '#' || strings.HasPrefix(text, "--") && (len(text) == 2 || isSpace(text[2]))
}

// numberLength ends a number where the server does, so that 1e0INTO shows its INTO.
func numberLength(text string) int {
	end := skip(text, 0, isDigit)
	if strings.HasPrefix(text[end:], ".") {
		end = skip(text, end+1, isDigit)
	}
	if end < len(text) && (text[end] == 'e' || text[end] == 'E') {
		if exponentEnd := skip(text, end+1, isDigit); exponentEnd > end+1 {
			return exponentEnd
		}
	}
	return end
}

func skip(text string, from int, fits func(byte) bool) int {
	for from < len(text) && fits(text[from]) {
		from++
	}
	return from
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// isWordByte leaves out bytes past ASCII, since some character sets have spaces there.
func isWordByte(c byte) bool {
	return isDigit(c) || c == '_' || c == '$' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}
