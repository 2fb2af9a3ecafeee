// Package textfile reads text as editors and shells really save it: UTF-8 or
// UTF-16, with or without a byte-order mark.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const mark = "\uFEFF"

// Encoding is the way a file spells its text. The zero value is plain UTF-8.
type Encoding struct {
	marked bool
	// wide is the byte order of UTF-16, or nil for UTF-8.
	wide byteOrder
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// Decode returns a file's text, without its byte-order mark and with its line
// endings as they are. Any other encoding is an error: a code page cannot be
// told from its bytes, and a wrong guess would change names silently.
func Decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte{0xFF, 0xFE, 0, 0}) || bytes.HasPrefix(data, []byte{0, 0, 0xFE, 0xFF}) {
		return "", errors.New("the text is UTF-32; save it as UTF-8")
	}
	decode := decodeUTF8
	if order := Detect(data).wide; order != nil {
		decode = func(data []byte) (string, error) { return decodeUTF16(data, order) }
	}
	text, err := decode(data)
	// Tools that add a mark without looking leave two.
	return strings.TrimLeft(text, mark), err
}

// Detect tells how a file is encoded. UTF-16 with no mark is known by the zero
// byte in its first character.
func Detect(data []byte) Encoding {
	switch {
	case bytes.HasPrefix(data, []byte(mark)):
		return Encoding{marked: true}
	case len(data) < 2:
		return Encoding{}
	case data[0] == 0xFF && data[1] == 0xFE:
		return Encoding{marked: true, wide: binary.LittleEndian}
	case data[0] == 0xFE && data[1] == 0xFF:
		return Encoding{marked: true, wide: binary.BigEndian}
	case data[0] != 0 && data[1] == 0:
		return Encoding{wide: binary.LittleEndian}
	case data[0] == 0 && data[1] != 0:
		return Encoding{wide: binary.BigEndian}
	}
	return Encoding{}
}

// Encode spells text in this encoding, so that an edited file keeps its own.
func (e Encoding) Encode(text string) []byte {
	if e.marked {
		text = mark + text
	}
	if e.wide == nil {
		return []byte(text)
	}
	data := make([]byte, 0, 2*len(text))
	for _, unit := range utf16.Encode([]rune(text)) {
		data = e.wide.AppendUint16(data, unit)
	}
	return data
}

// Position gives the line and the column, in characters, of a byte offset.
// Both count from 1.
func Position(text string, offset int) (line, column int) {
	before := text[:min(max(offset, 0), len(text))]
	breaks := strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	start := strings.LastIndexAny(before, "\r\n") + 1
	return breaks + 1, utf8.RuneCountInString(before[start:]) + 1
}

func decodeUTF8(data []byte) (string, error) {
	if utf8.Valid(data) {
		return string(data), nil
	}
	offset := 0
	for {
		char, size := utf8.DecodeRune(data[offset:])
		if char == utf8.RuneError && size == 1 {
			break
		}
		offset += size
	}
	line, column := Position(string(data), offset)
	return "", fmt.Errorf("line %d, column %d: byte 0x%02X is not UTF-8; save the text as UTF-8", line, column, data[offset])
}

func decodeUTF16(data []byte, order byteOrder) (string, error) {
	damaged := errors.New("the text is UTF-16, but damaged or cut short; save it as UTF-8")
	if len(data)%2 != 0 {
		return "", damaged
	}
	var text strings.Builder
	for ; len(data) > 0; data = data[2:] {
		char := rune(order.Uint16(data))
		if utf16.IsSurrogate(char) {
			if data = data[2:]; len(data) == 0 {
				return "", damaged
			}
			if char = utf16.DecodeRune(char, rune(order.Uint16(data))); char == utf8.RuneError {
				return "", damaged
			}
		}
		text.WriteRune(char)
	}
	return text.String(), nil
}
