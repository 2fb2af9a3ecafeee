// Package template fills {{name}} and {name} placeholders, in plain text and
// in shell commands. It works in one pass and on known names only, so ${name},
// {} and whatever a value holds stay as they are.
package template

import "strings"

// Values gives the value of each known name.
type Values map[string]Value

// Value is what a placeholder stands for.
type Value struct {
	words []string
	form  form
}

type form int

const (
	textForm form = iota
	wordsForm
	codeForm
)

// Text is data: a command receives exactly this text. Outside quotes, empty
// text gives no word at all.
func Text(text string) Value { return Value{words: []string{text}} }

// Words is a list of arguments: a command receives one word for each.
func Words(words []string) Value { return Value{words: words, form: wordsForm} }

// Code is shell text, which goes into a command as written.
func Code(code string) Value { return Value{words: []string{code}, form: codeForm} }

// String returns the value as plain text.
func (v Value) String() string { return strings.Join(v.words, " ") }

// Expand fills the placeholders of text that no shell will read.
func Expand(text string, values Values) string {
	var filled strings.Builder
	for _, piece := range split(text, values.has) {
		if piece.name == "" {
			filled.WriteString(piece.text)
		} else {
			filled.WriteString(values[piece.name].String())
		}
	}
	return filled.String()
}

// Names lists the names of the placeholders in text, known or not, so that a
// costly or secret value is fetched only when it is used.
func Names(text string) []string {
	var names []string
	for _, piece := range split(text, func(string) bool { return true }) {
		if piece.name != "" {
			names = append(names, piece.name)
		}
	}
	return names
}

func (v Values) has(name string) bool {
	_, known := v[name]
	return known
}

// piece is a stretch of a template: a placeholder if it has a name.
type piece struct {
	text, name string
}

func split(text string, known func(string) bool) []piece {
	var pieces []piece
	start := 0
	for at := 0; at < len(text); at++ {
		if text[at] != '{' {
			continue
		}
		name, size := placeholder(text[at:])
		if size == 0 {
			continue
		}
		if known(name) && !strings.HasSuffix(text[:at], "$") {
			pieces = append(pieces, piece{text: text[start:at]}, piece{text: text[at : at+size], name: name})
			start = at + size
		}
		at += size - 1
	}
	return append(pieces, piece{text: text[start:]})
}

// placeholder reads the placeholder that text starts with. Its size is 0 if
// there is none.
func placeholder(text string) (name string, size int) {
	for _, braces := range [][2]string{{"{{", "}}"}, {"{", "}"}} {
		inside, opens := strings.CutPrefix(text, braces[0])
		after := strings.TrimLeft(inside, identifierCharacters+".-")
		if opens && after != inside && strings.HasPrefix(after, braces[1]) {
			name = inside[:len(inside)-len(after)]
			return name, len(name) + 2*len(braces[0])
		}
	}
	return "", 0
}

const identifierCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
