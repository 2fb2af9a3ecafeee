package dumptext

import (
	"errors"
	"fmt"
	"strings"
)

const maxTokens = 200_000

// lexer reads one statement as the mariadb client would.
type lexer struct {
	*scanner
	statement
	onComment func(string)
	// lead is what has come since the last token.
	lead []byte
	// inside numbers the open versioned comment, and is 0 outside one.
	inside, opened int
	size           int
}

// statement reads the next statement, or an INSERT up to its rows. It returns
// nil at the end of the dump. Line comments between statements go to onComment.
func (s *scanner) statement(onComment func(string)) (*statement, error) {
	l := lexer{scanner: s, onComment: onComment}
	for !l.hasRows {
		if len(l.tokens) == 0 {
			s.blame()
		}
		switch {
		case len(s.peek(1)) == 0:
			return nil, l.atEnd()
		case !s.skip(s.delimiter):
			if err := l.step(); err != nil {
				return nil, err
			}
		case l.inside != 0:
			return nil, errors.New("a statement ends inside a /*! comment")
		case len(l.tokens) > 0:
			l.tail = string(l.lead)
			return &l.statement, nil
		default:
			l.lead = nil
		}
	}
	return &l.statement, nil
}

func (l *lexer) atEnd() error {
	if len(l.tokens) == 0 && l.inside == 0 {
		return nil
	}
	return errCutStatement()
}

func (l *lexer) step() error {
	if l.size++; l.size > MaxValue || len(l.tokens) > maxTokens {
		return errors.New("the statement is too long to be part of a dump")
	}
	switch c := l.buf[l.pos]; {
	case isSpace(c):
		if l.pos++; c != '\r' {
			l.lead = append(l.lead, c)
		}
	case c == '#' || l.atDashes():
		text, _ := l.through("\n")
		if l.lead = append(l.lead, '\n'); len(l.tokens) == 0 {
			l.onComment(strings.TrimSpace(text))
		}
	case l.sees("/*"):
		return l.comment()
	case l.inside != 0 && l.skip("*/"):
		l.lead, l.inside = append(l.lead, "*/"...), 0
	case len(l.tokens) == 0 && l.skip("\uFEFF"):
	default:
		return l.token(c)
	}
	return nil
}

func (l *lexer) atDashes() bool {
	next := l.peek(3)
	return l.sees("--") && (len(l.tokens) == 0 || len(next) < 3 || isSpace(l.peek(3)[2]))
}

// comment skips a comment, or opens a versioned one, whose text is code.
func (l *lexer) comment() error {
	for _, mark := range []string{"/*!", "/*M!"} {
		// No server has this version: it is MariaDB's sandbox line.
		if l.sees(mark+"999999") || !l.skip(mark) {
			continue
		}
		if l.inside != 0 {
			return errors.New("one /*! comment is inside another")
		}
		l.lead = append(l.lead, mark...)
		for next := l.peek(1); len(next) == 1 && isDigit(next[0]); next = l.peek(1) {
			l.lead = append(l.lead, next[0])
			l.pos++
		}
		l.opened++
		l.inside = l.opened
		return nil
	}
	l.pos += len("/*")
	if _, closed := l.through("*/"); !closed {
		return fmt.Errorf("%w, inside a comment", ErrCut)
	}
	l.lead = append(l.lead, ' ')
	return nil
}

func (l *lexer) token(c byte) error {
	var text string
	switch {
	case c == '\\':
		l.blame()
		return fmt.Errorf("the client command %s has no place in a dump; remove it", l.peek(2))
	case c < ' ':
		return errors.New("this is binary data, not an SQL dump")
	case c == '\'' || c == '"' || c == '`':
		quoted, err := l.quoted(true)
		if err != nil {
			return err
		}
		text = string(quoted)
	case isWord(c):
		text = l.word()
	default:
		text = string(c)
		l.pos++
	}
	if len(l.tokens) == 0 && strings.EqualFold(text, "DELIMITER") {
		return l.setDelimiter()
	}
	l.tokens = append(l.tokens, token{text: text, lead: string(l.lead), comment: l.inside})
	l.lead, l.size = l.lead[:0], l.size+len(text)
	last := len(l.tokens) - 1
	l.hasRows = l.isAny(0, "INSERT", "REPLACE") && l.is(last, "VALUES")
	return l.checkStart()
}

// checkStart refuses early what may have no end to wait for: client commands
// and files that are not SQL.
func (l *lexer) checkStart() error {
	if len(l.tokens) > 1 || l.inside != 0 ||
		l.isAny(0, "ALTER", "BEGIN", "COMMIT", "CREATE", "DROP", "INSERT", "LOCK", "REPLACE", "SET", "START", "UNLOCK", "USE") {
		return nil
	}
	rest, whole := l.through("\n")
	if !whole && rest == "" {
		return errCutStatement()
	}
	return refusal(l.tokens[0].text + rest)
}

func (l *lexer) word() string {
	var word []byte
	for len(word) <= MaxValue && !l.sees(l.delimiter) && l.pos < len(l.buf) && isWord(l.buf[l.pos]) {
		word = append(word, l.buf[l.pos])
		l.pos++
	}
	return string(word)
}

func (l *lexer) setDelimiter() error {
	line, whole := l.through("\n")
	fields := strings.Fields(line)
	if len(fields) == 0 && !whole {
		return errCutStatement()
	}
	if len(fields) != 1 || strings.Trim(fields[0], ";$/|") != "" {
		return refusal("DELIMITER" + line)
	}
	l.delimiter = fields[0]
	return nil
}
