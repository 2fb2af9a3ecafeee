package dumptext

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

const window = 256 << 10

// scanner is a window on the dump.
type scanner struct {
	src io.Reader
	err error
	buf []byte
	pos int
	// line is the number of the line that holds buf[counted].
	line, counted int
	// blamed is the line to name if something is wrong.
	blamed    int
	delimiter string
	// echo, when set, is owed buf[sent:pos]. Rows pass through it in bulk.
	echo io.Writer
	sent int
}

func newScanner(src io.Reader) *scanner {
	return &scanner{src: src, buf: make([]byte, 0, window), line: 1, delimiter: ";"}
}

// start skips byte-order marks, and names the files that are mistaken for dumps.
func (s *scanner) start() error {
	for s.skip("\uFEFF") {
		continue
	}
	switch head := s.peek(4); {
	case len(head) == 0:
		return errors.New("the file is empty")
	case s.sees("\x1f\x8b"), s.sees("PK\x03\x04"), s.sees("BZh"), s.sees("\xfd7zXZ"), s.sees("\x28\xb5\x2f\xfd"):
		return errors.New("the file is compressed or an archive; unpack it first")
	case s.sees("\xff\xfe"), s.sees("\xfe\xff"), len(head) == 4 && (head[0]|head[2] == 0) != (head[1]|head[3] == 0):
		// Converting it would hide that the shell has already garbled all but ASCII.
		return errors.New("the file is UTF-16, as PowerShell's > writes it; dump again with --result-file, or save it as UTF-8")
	}
	return nil
}

// more reads on, and keeps what is at pos and after. It reports whether it got anything.
func (s *scanner) more() bool {
	if cap(s.buf)-len(s.buf) < window/4 {
		s.flush()
		s.countLines()
		s.buf = s.buf[:copy(s.buf, s.buf[s.pos:])]
		s.pos, s.sent, s.counted = 0, 0, 0
		s.buf = slices.Grow(s.buf, max(window/2, len(s.buf)/2))
	}
	for s.err == nil {
		var n int
		n, s.err = s.src.Read(s.buf[len(s.buf):cap(s.buf)])
		if s.buf = s.buf[:len(s.buf)+n]; n > 0 {
			return true
		}
	}
	return false
}

func (s *scanner) flush() {
	if s.echo != nil {
		if _, err := s.echo.Write(s.buf[s.sent:s.pos]); err != nil {
			s.err = err
		}
	}
	s.sent = s.pos
}

func (s *scanner) countLines() {
	s.line += bytes.Count(s.buf[s.counted:s.pos], []byte{'\n'})
	s.counted = s.pos
}

// blame makes the current line the one that an error names.
func (s *scanner) blame() {
	s.countLines()
	s.blamed = s.line
}

// peek returns the next n bytes, or fewer at the end.
func (s *scanner) peek(n int) []byte {
	for len(s.buf)-s.pos < n && s.more() {
		continue
	}
	return s.buf[s.pos:min(s.pos+n, len(s.buf))]
}

func (s *scanner) sees(text string) bool { return string(s.peek(len(text))) == text }

func (s *scanner) skip(text string) bool {
	found := s.sees(text)
	if found {
		s.pos += len(text)
	}
	return found
}

// through skips past the next end, and returns the start of what came before it.
func (s *scanner) through(end string) (head string, found bool) {
	var kept []byte
	for !s.skip(end) {
		if s.pos == len(s.buf) {
			return string(kept), false
		}
		if len(kept) < 256 {
			kept = append(kept, s.buf[s.pos])
		}
		s.pos++
	}
	return string(kept), true
}

// quoted passes the quoted text that starts at pos. With hold, it returns the
// text and its quotes, good until the next read; without, it needs no memory.
func (s *scanner) quoted(hold bool) ([]byte, error) {
	quote := s.buf[s.pos]
	for n := 1; ; {
		end, closed := closingQuote(s.buf[s.pos+n:], quote)
		n += end
		if hold && n > MaxValue {
			return nil, fmt.Errorf("a value is longer than %d MiB, which is too long to search", MaxValue>>20)
		}
		if !closed && !hold {
			s.pos, n = s.pos+n, 0
		}
		if !closed && s.more() {
			continue
		}
		if !closed {
			// Even a closing quote has to be followed by the statement's end.
			return nil, errCutStatement()
		}
		s.pos += n + 1
		return s.buf[s.pos-n-1 : s.pos], nil
	}
}

// closingQuote finds the quote that ends a text. Failing that, it says where
// to go on once there is more: never inside an escape.
func closingQuote(text []byte, quote byte) (at int, closed bool) {
	for {
		i := bytes.IndexByte(text[at:], quote)
		if i < 0 {
			if quote != '`' && escaped(text, len(text)) {
				return len(text) - 1, false
			}
			return len(text), false
		}
		switch at += i; {
		case quote != '`' && escaped(text, at):
			at++
		case at+1 == len(text):
			return at, false
		case text[at+1] == quote:
			at += 2
		default:
			return at, true
		}
	}
}

// escaped reports whether an odd number of backslashes comes before text[at].
func escaped(text []byte, at int) bool {
	odd := false
	for ; at > 0 && text[at-1] == '\\'; at-- {
		odd = !odd
	}
	return odd
}

func errCutStatement() error { return fmt.Errorf("%w, inside a statement", ErrCut) }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
func isAlnum(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' }
func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }
func isWord(c byte) bool  { return isAlnum(c) || c == '_' || c == '$' || c >= 0x80 }
