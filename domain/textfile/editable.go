package textfile

import (
	"bytes"
	"slices"
)

// Form is all that a file holds besides its text: the encoding and the marks.
type Form struct {
	encoding Encoding
	marks    []byte
}

// Open returns a file's text for editing, such that Save gives back the same
// bytes. Unlike Decode it passes on bytes that are not UTF-8, such as Latin-1.
func Open(data []byte) (string, Form, error) {
	form := Form{encoding: Encoding{wide: Detect(data).wide}}
	body, oneMark := data, form.encoding.Encode(mark)
	for bytes.HasPrefix(body, oneMark) {
		body = body[len(oneMark):]
	}
	form.marks = data[:len(data)-len(body)]
	if form.encoding.wide == nil && !bytes.HasPrefix(data, []byte{0, 0, 0xFE, 0xFF}) {
		return string(body), form, nil
	}
	text, err := Decode(data)
	return text, form, err
}

// Save spells text as the file did that Open read.
func (f Form) Save(text string) []byte {
	return slices.Concat(f.marks, f.encoding.Encode(text))
}
