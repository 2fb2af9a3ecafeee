// Package jsondoc holds JSON as people wrote it: keys keep their order and
// numbers their digits, so that an edit changes nothing it did not mean to.
package jsondoc

import (
	"slices"
	"strconv"
)

// Kind is one of JSON's six types.
type Kind uint8

// The kinds of value.
const (
	Null Kind = iota
	Bool
	Number
	String
	Array
	Object
)

// String names the kind for a message, such as "an array".
func (k Kind) String() string {
	return [...]string{"null", "true or false", "a number", "a string", "an array", "an object"}[k]
}

// Value is a JSON value. It never changes: every edit returns a new one.
// The zero Value is null.
type Value struct {
	kind Kind
	// text is a string's content, or the literal of a number or boolean.
	text    string
	items   []Value
	members []Member
	// source and offset place a parsed value in the text that it came from.
	source string
	offset int
}

// Member is one key of an object, with its value.
type Member struct {
	Key   string
	Value Value
}

// NewString makes a string.
func NewString(text string) Value { return Value{kind: String, text: text} }

// NewInt makes a number.
func NewInt(number int) Value { return Value{kind: Number, text: strconv.Itoa(number)} }

// NewBool makes true or false.
func NewBool(truth bool) Value { return Value{kind: Bool, text: strconv.FormatBool(truth)} }

// NewArray makes an array, which takes over items.
func NewArray(items ...Value) Value { return Value{kind: Array, items: slices.Clip(items)} }

// NewStrings makes an array of strings.
func NewStrings(texts []string) Value {
	items := make([]Value, len(texts))
	for i, text := range texts {
		items[i] = NewString(text)
	}
	return NewArray(items...)
}

// NewObject makes an object, which takes over members. Their keys must differ.
func NewObject(members ...Member) Value { return Value{kind: Object, members: slices.Clip(members)} }

// Kind tells the value's type.
func (v Value) Kind() Kind { return v.kind }

// IsNull reports whether the value is null, as an absent one is.
func (v Value) IsNull() bool { return v.kind == Null }

// Text returns a string's content or the literal of a number or boolean, and
// "" for anything else.
func (v Value) Text() string { return v.text }

// Items returns an array's items, which the caller must not change.
func (v Value) Items() []Value { return v.items }

// Members returns an object's members in order, which the caller must not change.
func (v Value) Members() []Member { return v.members }

// Keys returns an object's keys in order.
func (v Value) Keys() []string {
	keys := make([]string, len(v.members))
	for i, member := range v.members {
		keys[i] = member.Key
	}
	return keys
}

// Has reports whether an object has the key, even with the value null.
func (v Value) Has(key string) bool { return v.index(key) >= 0 }

// Get follows keys through objects. What is absent is null.
func (v Value) Get(keys ...string) Value {
	for _, key := range keys {
		at := v.index(key)
		if at < 0 {
			return Value{}
		}
		v = v.members[at].Value
	}
	return v
}

// With sets a key in its place, or else at the end. Anything but an object
// counts as an empty one.
func (v Value) With(key string, value Value) Value {
	at := v.index(key)
	if at < 0 {
		return NewObject(append(slices.Clip(v.members), Member{key, value})...)
	}
	members := slices.Clone(v.members)
	members[at].Value = value
	return NewObject(members...)
}

// Without drops keys from an object.
func (v Value) Without(keys ...string) Value {
	if !slices.ContainsFunc(keys, v.Has) {
		return v
	}
	dropped := func(member Member) bool { return slices.Contains(keys, member.Key) }
	return NewObject(slices.DeleteFunc(slices.Clone(v.members), dropped)...)
}

// Append adds items to an array. Anything else counts as an empty one.
func (v Value) Append(items ...Value) Value { return NewArray(slices.Concat(v.items, items)...) }

// Filter keeps the items of an array that keep accepts.
func (v Value) Filter(keep func(Value) bool) Value {
	return NewArray(slices.DeleteFunc(slices.Clone(v.items), func(item Value) bool { return !keep(item) })...)
}

// Map changes each item of an array.
func (v Value) Map(change func(Value) Value) Value {
	items := make([]Value, len(v.items))
	for i, item := range v.items {
		items[i] = change(item)
	}
	return NewArray(items...)
}

func (v Value) index(key string) int {
	for i := range v.members {
		if v.members[i].Key == key {
			return i
		}
	}
	return -1
}

// positions indexes members by key, for work that would otherwise be quadratic.
func positions(members []Member) map[string]int {
	at := make(map[string]int, len(members))
	for i, member := range members {
		at[member.Key] = i
	}
	return at
}
