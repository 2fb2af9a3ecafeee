package corpus

import (
	"encoding/binary"
	"reflect"
	"strings"

	"homeboy/ports"
)

// An entry is encoded as all of its text, then its numbers in field order. The
// text is thus copied once when decoding. Reflection keeps the codec in step
// with the fingerprint's fields, and layoutOf retires old packs when they change.

func layoutOf(shape reflect.Type) string {
	if shape.Kind() == reflect.Slice {
		return "[]" + layoutOf(shape.Elem())
	}
	if shape.Kind() != reflect.Struct {
		return shape.Kind().String()
	}
	var fields []string
	for field := range shape.Fields() {
		fields = append(fields, field.Name+" "+layoutOf(field.Type))
	}
	return "{" + strings.Join(fields, ";") + "}"
}

type encoder struct{ text, numbers []byte }

func appendEntry(out []byte, found entry) []byte {
	var e encoder
	e.value(reflect.ValueOf(&found).Elem())
	return append(append(binary.AppendUvarint(out, uint64(len(e.text))), e.text...), e.numbers...)
}

func (e *encoder) number(number uint64) { e.numbers = binary.AppendUvarint(e.numbers, number) }

func (e *encoder) value(value reflect.Value) {
	switch kind := value.Kind(); {
	case kind == reflect.String:
		e.number(uint64(value.Len()))
		e.text = append(e.text, value.String()...)
	case kind == reflect.Struct:
		for i := range value.NumField() { //nolint:modernize // Fields describes each field, which is slow.
			e.value(value.Field(i))
		}
	case kind == reflect.Slice:
		e.list(value)
	case value.CanInt():
		e.number(uint64(value.Int()))
	case value.CanUint():
		e.number(value.Uint())
	case value.Bool():
		e.number(1)
	default:
		e.number(0)
	}
}

func (e *encoder) list(list reflect.Value) {
	e.number(uint64(list.Len()))
	// Tokens are most of a pack, and too many to take through reflection.
	if tokens, ok := reflect.TypeAssert[[]ports.Token](list); ok {
		var line uint32
		for _, token := range tokens {
			e.numbers = binary.LittleEndian.AppendUint32(e.numbers, token.Hash)
			e.number(uint64(token.Line - line))
			line = token.Line
		}
		return
	}
	for i := range list.Len() {
		e.value(list.Index(i))
	}
}

type decoder struct {
	text    string
	numbers []byte
	failed  bool
}

func decodeEntry(record []byte) (found entry, ok bool) {
	d := decoder{numbers: record}
	size := d.length(len(record) - 1)
	if size > len(d.numbers) {
		return entry{}, false
	}
	d.text, d.numbers = string(d.numbers[:size]), d.numbers[size:]
	d.value(reflect.ValueOf(&found).Elem())
	return found, !d.failed && len(d.numbers)+len(d.text) == 0
}

func (d *decoder) number() uint64 {
	number, size := binary.Uvarint(d.numbers)
	if size <= 0 {
		d.failed, d.numbers = true, nil
		return 0
	}
	d.numbers = d.numbers[size:]
	return number
}

// length reads a count, which a damaged record must not make huge.
func (d *decoder) length(limit int) int {
	number := d.number()
	if number > uint64(max(limit, 0)) {
		d.failed, d.numbers = true, nil
		return 0
	}
	return int(number)
}

func (d *decoder) value(value reflect.Value) {
	switch kind := value.Kind(); {
	case kind == reflect.String:
		size := d.length(len(d.text))
		value.SetString(d.text[:size])
		d.text = d.text[size:]
	case kind == reflect.Struct:
		for i := range value.NumField() { //nolint:modernize // Fields describes each field, which is slow.
			d.value(value.Field(i))
		}
	case kind == reflect.Slice:
		d.list(value)
	case value.CanInt():
		value.SetInt(int64(d.number()))
	case value.CanUint():
		value.SetUint(d.number())
	default:
		value.SetBool(d.number() != 0)
	}
}

func (d *decoder) list(list reflect.Value) {
	count := d.length(len(d.numbers))
	if count == 0 {
		return
	}
	list.Grow(count)
	list.SetLen(count)
	list.SetCap(count)
	if tokens, ok := reflect.TypeAssert[[]ports.Token](list); ok {
		d.tokens(tokens)
		return
	}
	for i := range count {
		d.value(list.Index(i))
	}
}

func (d *decoder) tokens(tokens []ports.Token) {
	const hashSize = 4
	var line uint32
	rest := d.numbers
	for i := range tokens {
		step, size := binary.Uvarint(rest[min(hashSize, len(rest)):])
		if size <= 0 {
			d.failed = true
			return
		}
		line += uint32(step)
		tokens[i], rest = ports.Token{Hash: binary.LittleEndian.Uint32(rest), Line: line}, rest[hashSize+size:]
	}
	d.numbers = rest
}
