package jsondoc

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/tidwall/gjson"

	"homeboy/domain/textfile"
)

// The limits of a document.
const (
	MaxBytes = 64 << 20
	MaxDepth = 100
	// maxValues bounds memory, since a value takes far more of it than its text
	// does. No stored record of the largest size has more.
	maxValues = 4 << 20
)

const whitespace = " \t\r\n"

// longArray is the length of text from which growing a list by steps wastes more than counting first.
const longArray = 1 << 20

// ErrTooManyValues means that a document is valid, but too costly to hold.
var ErrTooManyValues = errors.New("the document holds too many values")

// SyntaxError says where a text stops being JSON.
type SyntaxError struct {
	Line, Column int
	Problem      string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Problem)
}

// Parse reads a document in any encoding that textfile knows. Of a repeated
// key, the last value counts.
func Parse(data []byte) (Value, error) { return parse(data, maxValues) }

// ParseDistinct is Parse that refuses a repeated key, such as a bad merge leaves.
func ParseDistinct(data []byte) (Value, error) {
	value, err := Parse(data)
	if err != nil {
		return Value{}, err
	}
	if key, at, repeated := value.repeatedKey(); repeated {
		line, column := at.Position(data)
		return Value{}, &SyntaxError{Line: line, Column: column, Problem: fmt.Sprintf("the key %q is given twice", key)}
	}
	return value, nil
}

// repeatedKey goes by the source, in which the keys are not yet merged.
func (v Value) repeatedKey() (key string, at Value, repeated bool) {
	if v.kind == Object {
		seen := map[string]bool{}
		gjson.Parse(v.source).ForEach(func(name, _ gjson.Result) bool {
			key, repeated, seen[name.Str] = name.Str, seen[name.Str], true
			return !repeated
		})
		at = v.Get(key)
	}
	for i := 0; !repeated && i < len(v.items); i++ {
		key, at, repeated = v.items[i].repeatedKey()
	}
	for i := 0; !repeated && i < len(v.members); i++ {
		key, at, repeated = v.members[i].Value.repeatedKey()
	}
	return key, at, repeated
}

func parse(data []byte, mostValues int) (Value, error) {
	if len(data) > MaxBytes {
		return Value{}, fmt.Errorf("the document is larger than the limit of %d MiB", MaxBytes>>20)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return Value{}, err
	}
	if err := checkSyntax(text); err != nil {
		return Value{}, err
	}
	if len(text) > 2*mostValues && countValues(text) > mostValues {
		return Value{}, fmt.Errorf("%w: the limit is %d", ErrTooManyValues, mostValues)
	}
	start := len(text) - len(strings.TrimLeft(text, whitespace))
	root := gjson.Parse(strings.Trim(text, whitespace))
	root.Index = start
	return build(root, text, 0)
}

// From converts anything that encoding/json can marshal.
func From(source any) (Value, error) {
	data, err := json.Marshal(source)
	if err != nil {
		return Value{}, err
	}
	return parse(data, MaxBytes) // It is in memory already.
}

// Decode fills target as encoding/json does.
func (v Value) Decode(target any) error {
	return json.Unmarshal(v.Compact(), target)
}

// UnmarshalJSON lets a Value be a field that holds any JSON.
func (v *Value) UnmarshalJSON(data []byte) (err error) {
	*v, err = Parse(data)
	return err
}

// Position gives the line and column of a value in the data it was parsed from.
func (v Value) Position(data []byte) (line, column int) {
	// Data that does not decode was never parsed, and gives the first position.
	text, _ := textfile.Decode(data)
	return textfile.Position(text, v.offset)
}

// PlacedAt returns the value with the position of the one that it stands for.
func (v Value) PlacedAt(original Value) Value {
	v.offset = original.offset
	return v
}

// countValues counts the items and members of a valid text. An empty array or object counts as holding one.
func countValues(text string) (count int) {
	quoted := false
	for at := 0; at < len(text); at++ {
		switch char := text[at]; {
		case char == '\\':
			at++
		case char == '"':
			quoted = !quoted
		case !quoted && (char == ',' || char == '[' || char == '{'):
			count++
		}
	}
	return count
}

func checkSyntax(text string) error {
	if json.Valid([]byte(text)) {
		return nil
	}
	err := json.Unmarshal([]byte(text), new(json.RawMessage))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	switch {
	case !ok:
		return err
	case strings.Trim(text, whitespace) == "":
		return syntaxError(text, 0, "the document is empty")
	case strings.HasPrefix(syntax.Error(), "unexpected end"):
		return syntaxError(text, len(text), "the document ends too early")
	}
	offset := max(int(syntax.Offset)-1, 0)
	return syntaxError(text, offset, explain(text[:offset], text[offset:], syntax.Error()))
}

// explain names the usual slips of hand-written JSON.
func explain(before, rest, problem string) string {
	switch {
	case strings.Contains(problem, "max depth"):
		return tooDeep()
	case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"):
		return "JSON has no comments"
	case strings.ContainsAny(rest[:1], "]}") && strings.HasSuffix(strings.TrimRight(before, whitespace), ","):
		return "JSON allows no comma before " + rest[:1]
	case strings.Contains(problem, "in string escape code"):
		return `a backslash in a JSON string is written \\`
	case rest[0] == '\'', rest[0] >= 0x80:
		return fmt.Sprintf(`unexpected character %q; JSON uses plain spaces and straight " quotes`, []rune(rest[:min(len(rest), 4)])[0])
	}
	return problem
}

func tooDeep() string { return fmt.Sprintf("nested deeper than the limit of %d levels", MaxDepth) }

func syntaxError(text string, offset int, problem string) error {
	line, column := textfile.Position(text, offset)
	return &SyntaxError{Line: line, Column: column, Problem: problem}
}

func build(node gjson.Result, text string, depth int) (value Value, err error) {
	value = Value{source: node.Raw, offset: node.Index}
	switch node.Type {
	case gjson.Null:
	case gjson.True, gjson.False:
		value.kind, value.text = Bool, node.Raw
	case gjson.Number:
		value.kind, value.text = Number, node.Raw
	case gjson.String:
		value.kind, value.text = String, node.Str
	case gjson.JSON:
		if depth == MaxDepth {
			return Value{}, syntaxError(text, node.Index, tooDeep())
		}
		err = value.buildChildren(node, text, depth+1)
	}
	return value, err
}

func (v *Value) buildChildren(node gjson.Result, text string, depth int) (err error) {
	v.kind = Object
	if node.IsArray() {
		v.kind = Array
	}
	if v.kind == Array && len(node.Raw) > longArray {
		count := 0
		node.ForEach(func(_, _ gjson.Result) bool { count++; return true })
		v.items = make([]Value, 0, count)
	}
	seen := map[string]int{}
	node.ForEach(func(key, element gjson.Result) bool {
		var child Value
		child, err = build(element, text, depth)
		at, repeated := seen[key.Str]
		switch {
		case v.kind == Array:
			v.items = append(v.items, child)
		case repeated:
			v.members[at].Value = child
		default:
			seen[key.Str] = len(v.members)
			v.members = append(v.members, Member{key.Str, child})
		}
		return err == nil
	})
	return err
}
