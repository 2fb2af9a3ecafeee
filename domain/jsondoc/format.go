package jsondoc

import (
	"bytes"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"homeboy/domain/textfile"
)

// layout is the whitespace of a document.
type layout struct {
	indent, newline, afterColon, afterComma string
}

func standardLayout() layout { return layout{indent: "  ", newline: "\n", afterColon: " "} }

// Compact writes the value with no whitespace.
func (v Value) Compact() []byte { return layout{}.write(nil, v, Value{}, 0) }

// MarshalJSON writes the value with its keys in order.
func (v Value) MarshalJSON() ([]byte, error) { return v.Compact(), nil }

// String returns the value as compact JSON.
func (v Value) String() string { return string(v.Compact()) }

// Pretty writes the value as a file: indented by two spaces, with a final newline.
func (v Value) Pretty() []byte { return append(standardLayout().write(nil, v, Value{}, 0), '\n') }

// Rewrite writes a value in place of a file's original document. It keeps the
// file's encoding, indentation and line endings, and the very bytes of every
// value that has not changed.
func Rewrite(original []byte, updated Value) ([]byte, error) {
	before, err := Parse(original)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(original)
	if err != nil {
		return nil, err
	}
	out := layoutOf(before, text).write([]byte(text[:before.offset]), updated, before, 0)
	return textfile.Detect(original).Encode(string(out) + text[before.offset+len(before.source):]), nil
}

func layoutOf(document Value, text string) layout {
	found := standardLayout()
	if strings.Contains(text, "\r\n") {
		found.newline = "\r\n"
	} else if strings.Contains(text, "\r") {
		found.newline = "\r"
	}
	if len(document.members) == 0 {
		return found
	}
	lead := text[document.offset:document.members[0].Value.offset]
	found.afterColon = strings.Trim(lead[strings.LastIndex(lead, ":")+1:], "\r\n")
	opening, _, _ := strings.Cut(lead, `"`)
	lineEnd := strings.LastIndexAny(opening, "\r\n")
	if lineEnd < 0 {
		return layout{afterColon: found.afterColon, afterComma: found.afterColon}
	}
	found.indent = opening[lineEnd+1:]
	return found
}

// write appends value, using the source of old wherever they are the same.
func (l layout) write(out []byte, value, old Value, depth int) []byte {
	if old.source != "" && identical(value, old) {
		return append(out, old.source...)
	}
	switch value.kind {
	case Null:
		return append(out, "null"...)
	case String:
		return appendString(out, value.text)
	case Array:
		return l.writeArray(out, value, old, depth)
	case Object:
		return l.writeObject(out, value, old, depth)
	default:
		return append(out, value.text...)
	}
}

func (l layout) writeArray(out []byte, array, old Value, depth int) []byte {
	out = append(out, '[')
	for i, item := range array.items {
		var was Value
		if i < len(old.items) {
			was = old.items[i]
		}
		out = l.write(l.separate(out, i, depth+1), item, was, depth+1)
	}
	return append(l.finish(out, len(array.items), depth), ']')
}

func (l layout) writeObject(out []byte, object, old Value, depth int) []byte {
	out = append(out, '{')
	oldAt := positions(old.members)
	for i, member := range object.members {
		var was Value
		if at, ok := oldAt[member.Key]; ok {
			was = old.members[at].Value
		}
		out = append(appendString(l.separate(out, i, depth+1), member.Key), ':')
		out = l.write(append(out, l.afterColon...), member.Value, was, depth+1)
	}
	return append(l.finish(out, len(object.members), depth), '}')
}

func (l layout) separate(out []byte, index, depth int) []byte {
	if index > 0 {
		out = append(append(out, ','), l.afterComma...)
	}
	return l.breakLine(out, depth)
}

func (l layout) finish(out []byte, count, depth int) []byte {
	if count == 0 {
		return out
	}
	return l.breakLine(out, depth)
}

func (l layout) breakLine(out []byte, depth int) []byte {
	out = append(out, l.newline...)
	for range depth {
		out = append(out, l.indent...)
	}
	return out
}

// appendString leaves <, > and & as they are, since commands are full of them.
func appendString(out []byte, text string) []byte {
	out = append(out, '"')
	for text != "" {
		end := strings.IndexAny(text, "<>&")
		if end < 0 {
			end = len(text)
		}
		start := len(out)
		out = gjson.AppendJSONString(out, text[:end])
		out = slices.Delete(bytes.TrimSuffix(out, []byte(`"`)), start, start+1)
		next := min(end+1, len(text))
		out, text = append(out, text[end:next]...), text[next:]
	}
	return append(out, '"')
}
