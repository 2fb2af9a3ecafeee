// Package mask keeps secrets out of what a program or a server says.
package mask

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// Secrets is a set of texts to hide. The zero value hides nothing.
type Secrets struct {
	// spellings has the longest first, so that no part of one is left showing.
	spellings []string
}

// Add hides a secret, as it is and as JSON and shell quoting spell it.
func (s *Secrets) Add(secret string) {
	if secret == "" {
		return
	}
	// A server that quotes the request in a JSON reply escapes the secret twice.
	escaped := inJSON(secret)
	for _, spelling := range []string{secret, escaped, inJSON(escaped), shell.InSingleQuotes(secret), shell.InDoubleQuotes(secret)} {
		if !slices.Contains(s.spellings, spelling) {
			s.spellings = append(s.spellings, spelling)
		}
	}
	slices.SortStableFunc(s.spellings, func(a, b string) int { return len(b) - len(a) })
}

func inJSON(text string) string {
	quoted := jsondoc.NewString(text).String()
	return quoted[1 : len(quoted)-1]
}

// Hide replaces each secret in text with ports.SecretMask.
func (s *Secrets) Hide(text string) string {
	if len(s.spellings) == 0 {
		return text
	}
	hidden, _ := s.scan([]byte(text), true)
	return string(hidden)
}

// Writer hides the secrets on their way to out. Flush passes on an ending that
// was held back because a secret starts that way. With nothing to hide, the
// writer is out itself, so that a terminal stays one.
func (s *Secrets) Writer(out io.Writer) (writer io.Writer, flush func() error) {
	if len(s.spellings) == 0 || out == nil {
		return out, func() error { return nil }
	}
	filter := &filter{secrets: s, out: out}
	return filter, func() error { return filter.pass(true) }
}

type filter struct {
	secrets *Secrets
	out     io.Writer
	held    []byte
}

func (f *filter) Write(data []byte) (int, error) {
	f.held = append(f.held, data...)
	return len(data), f.pass(false)
}

func (f *filter) pass(last bool) error {
	hidden, rest := f.secrets.scan(f.held, last)
	f.held = append(f.held[:0], rest...)
	if len(hidden) == 0 {
		return nil
	}
	_, err := f.out.Write(hidden)
	return err
}

// scan hides secrets up to an ending that may turn out to be one, unless no more will come.
func (s *Secrets) scan(data []byte, last bool) (hidden, rest []byte) {
	var out bytes.Buffer
	for len(data) > 0 {
		size, undecided := s.match(data, last)
		switch {
		case undecided:
			return out.Bytes(), data
		case size > 0:
			out.WriteString(ports.SecretMask)
		default:
			size = 1
			out.WriteByte(data[0])
		}
		data = data[size:]
	}
	return out.Bytes(), nil
}

func (s *Secrets) match(data []byte, last bool) (size int, undecided bool) {
	for _, spelling := range s.spellings {
		switch {
		case spelling[0] != data[0]:
		case len(data) >= len(spelling) && string(data[:len(spelling)]) == spelling:
			return len(spelling), false
		case len(data) < len(spelling) && !last && strings.HasPrefix(spelling, string(data)):
			return 0, true
		}
	}
	return 0, false
}
