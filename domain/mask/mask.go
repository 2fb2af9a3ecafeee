// Package mask keeps secrets out of what a program or a server says.
package mask

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"homeboy/ports"
)

// Secrets is a set of texts to hide. The zero value hides nothing.
type Secrets struct {
	secrets []spelled
	// starts marks the bytes with which a secret can start, so that the rest pass quickly.
	starts [256]bool
}

// Add hides a secret, however JSON, URLs, HTML or shell quoting escape its characters.
func (s *Secrets) Add(secret string) {
	// A header's value is sent without the spaces around it.
	for _, text := range slices.Compact([]string{secret, strings.TrimSpace(secret)}) {
		if text == "" {
			continue
		}
		added := spell(text)
		s.secrets = append(s.secrets, added)
		for _, way := range added[0] {
			s.starts[way[0]] = true
		}
	}
}

// Hide replaces each secret in text with ports.SecretMask.
func (s *Secrets) Hide(text string) string {
	if len(s.secrets) == 0 {
		return text
	}
	hidden, _ := s.scan([]byte(text), true)
	return string(hidden)
}

// Writer hides the secrets on their way to out. Flush passes on an ending that
// was held back because a secret starts that way. With nothing to hide, the
// writer is out itself, so that a terminal stays one.
func (s *Secrets) Writer(out io.Writer) (writer io.Writer, flush func() error) {
	if len(s.secrets) == 0 || out == nil {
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

// match takes the longest secret, so that no part of one is left showing.
func (s *Secrets) match(data []byte, last bool) (size int, undecided bool) {
	if !s.starts[data[0]] {
		return 0, false
	}
	for _, secret := range s.secrets {
		found, cut := secret.match(data)
		if cut && !last {
			return 0, true
		}
		size = max(size, found)
	}
	return size, false
}
