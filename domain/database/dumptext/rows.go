package dumptext

import (
	"bytes"
	"errors"
	"io"
	"strings"
)

// rows is the state of one INSERT.
type rows struct {
	*table
	// roles says how to treat each of a row's values. It is empty when none is searched.
	roles []role
	// domain is what the row's domain column held.
	domain string
}

func (r *rewriter) insert(s *statement) error {
	at := 1
	for s.isAny(at, "LOW_PRIORITY", "DELAYED", "HIGH_PRIORITY", "IGNORE", "INTO") {
		at++
	}
	names, ok := columnList(s, at+1)
	if !ok || s.at(0).comment != 0 || s.at(len(s.tokens)-1).comment != 0 {
		return s.refuse()
	}
	t, err := r.existing(s, at)
	if err != nil {
		return err
	}
	state := &rows{table: t}
	r.in.echo, r.in.sent = io.Discard, r.in.pos
	if t.LoadedAs != "" {
		r.write(s.String())
		r.in.echo, state.roles = r.out, r.Move.roles(t, names)
	}
	if err := r.copyRows(state); err != nil {
		r.in.blame()
		return err
	}
	r.in.flush()
	r.in.echo = nil
	r.in.skip(r.in.delimiter)
	if t.LoadedAs != "" {
		r.write(";\n")
	}
	return nil
}

// columnList reads what stands between an INSERT's table and VALUES.
func columnList(s *statement, from int) (names []string, ok bool) {
	last := len(s.tokens) - 1
	if from == last {
		return nil, true
	}
	for i := from + 1; i < last; i += 2 {
		if s.at(i).name() == "" || !s.is(i+1, ",") && i+2 != last {
			return nil, false
		}
		names = append(names, strings.ToLower(s.at(i).name()))
	}
	return names, s.is(from, "(") && s.is(last-1, ")")
}

func errNotValues() error {
	return errors.New("an INSERT holds something other than plain values, so it is damaged or could reach beyond the dump")
}

// copyRows passes rows up to the delimiter.
func (r *rewriter) copyRows(state *rows) error {
	in := r.in
	for due := true; in.pos < len(in.buf) || in.more(); {
		switch c := in.buf[in.pos]; {
		case isSpace(c):
			in.pos++
		case c == '(' && due:
			in.pos++
			if err := r.copyRow(state); err != nil {
				return err
			}
			state.Rows++
			due = false
		case c == ',' && !due:
			in.pos++
			due = true
		case !due && in.sees(in.delimiter):
			return nil
		default:
			return errNotValues()
		}
	}
	return errCutStatement()
}

// copyRow passes literals up to the closing bracket. No call or query can do
// without a bracket of its own.
func (r *rewriter) copyRow(state *rows) error {
	in := r.in
	// marked is set by a word before a quote, such as _binary or x.
	index, marked := 0, false
	for in.pos < len(in.buf) || in.more() {
		switch c := in.buf[in.pos]; {
		case c == ',':
			index, marked = index+1, false
		case c == '\'' || c == '"':
			if err := r.copyText(state, index, marked); err != nil {
				return err
			}
			continue
		case c == ')':
			in.pos++
			return nil
		case isAlnum(c) || c == '_':
			marked = true
		case isSpace(c) || c == '.' || c == '+' || c == '-' && !in.sees("--"):
		default:
			return errNotValues()
		}
		in.pos++
	}
	return errCutStatement()
}

func (r *rewriter) copyText(state *rows, index int, marked bool) error {
	searched := !marked && index < len(state.roles) && state.roles[index] != spared
	quoted, err := r.in.quoted(searched)
	if err != nil || !searched {
		return err
	}
	role, text := state.roles[index], quoted[1:len(quoted)-1]
	if role == ordinary && !r.Move.mayMatch(text) {
		return nil
	}
	r.plain = unescape(r.plain[:0], text, quoted[0])
	found := r.Move.search(state, role, r.plain, isUTF8(r.charset))
	state.Replaced += found.replaced
	state.Damaged += found.damaged
	if len(found.edits) == 0 {
		return nil
	}
	r.in.pos -= len(quoted)
	r.in.flush()
	r.in.pos += len(quoted)
	r.in.sent = r.in.pos
	r.edited = append(r.edited[:0], '\'')
	done := 0
	for _, e := range found.edits {
		r.edited = escape(escape(r.edited, r.plain[done:e.from]), []byte(e.text))
		done = e.to
	}
	r.edited = append(escape(r.edited, r.plain[done:]), '\'')
	_, err = r.out.Write(r.edited)
	return err
}

// unescape appends the value that the inside of an SQL string stands for.
func unescape(dst, text []byte, quote byte) []byte {
	doubled := bytes.Contains(text, []byte{quote, quote})
	for {
		i := bytes.IndexByte(text, '\\')
		if i < 0 {
			i = len(text)
		}
		if doubled {
			dst = append(dst, bytes.ReplaceAll(text[:i], []byte{quote, quote}, []byte{quote})...)
		} else {
			dst = append(dst, text[:i]...)
		}
		if i == len(text) {
			return dst
		}
		c := text[i+1]
		if n := strings.IndexByte("0bnrtZ", c); n >= 0 {
			c = "\x00\b\n\r\t\x1a"[n]
		} else if c == '%' || c == '_' {
			dst = append(dst, '\\')
		}
		dst, text = append(dst, c), text[i+2:]
	}
}

// escapes gives the letter that follows a backslash for each byte that needs one.
const escapes = "0.........n..r............Z.......\"....'" +
	"....................................................\\"

func escape(dst, text []byte) []byte {
	done := 0
	for i, c := range text {
		if int(c) < len(escapes) && escapes[c] != '.' {
			dst = append(append(dst, text[done:i]...), '\\', escapes[c])
			done = i + 1
		}
	}
	return append(dst, text[done:]...)
}
