package jsondoc

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Pointer is a JSON pointer (RFC 6901): the keys and indexes that lead to a value.
type Pointer []string

// ErrAbsent means that a pointer leads to nothing.
var ErrAbsent = errors.New("nothing is set there")

// ParsePointer reads a pointer such as /defaults/deploy. It must start with a slash.
func ParsePointer(text string) (Pointer, error) {
	rest, ok := strings.CutPrefix(text, "/")
	if !ok {
		return nil, errors.New("a JSON pointer starts with /")
	}
	if strings.Count(rest, "~") != strings.Count(rest, "~0")+strings.Count(rest, "~1") {
		return nil, errors.New("in a JSON pointer, ~ is written ~0 and / is written ~1")
	}
	steps := strings.Split(rest, "/")
	if len(steps) > MaxDepth {
		return nil, errors.New(tooDeep())
	}
	unescape := strings.NewReplacer("~1", "/", "~0", "~")
	for i, step := range steps {
		steps[i] = unescape.Replace(step)
	}
	return steps, nil
}

// At returns the value that a pointer leads to, and whether there is one.
func (v Value) At(pointer Pointer) (Value, bool) {
	for _, step := range pointer {
		if at, ok := v.itemIndex(step); ok {
			v = v.items[at]
		} else if v.Has(step) {
			v = v.Get(step)
		} else {
			return Value{}, false
		}
	}
	return v, true
}

// Set puts value where a pointer leads, making missing parent objects. In an
// array, the step "-" or the index after the last appends.
func (v Value) Set(pointer Pointer, value Value) (Value, error) {
	if len(pointer) == 0 {
		return value, nil
	}
	step := pointer[0]
	current, _ := v.At(pointer[:1])
	child, err := current.Set(pointer[1:], value)
	if err != nil {
		return Value{}, err
	}
	if at, ok := v.itemIndex(step); ok {
		return NewArray(slices.Replace(slices.Clone(v.items), at, at+1, child)...), nil
	}
	switch {
	case v.kind == Object, v.kind == Null:
		return v.With(step, child), nil
	case v.kind != Array:
		return Value{}, fmt.Errorf("%q cannot be set inside %s", step, v.kind)
	case step == "-", step == strconv.Itoa(len(v.items)):
		return v.Append(child), nil
	}
	return Value{}, fmt.Errorf("%q is not an index of an array of %d items", step, len(v.items))
}

// Remove takes out the value that a pointer leads to, or returns ErrAbsent.
func (v Value) Remove(pointer Pointer) (Value, error) {
	if _, ok := v.At(pointer); !ok || len(pointer) == 0 {
		return Value{}, ErrAbsent
	}
	above, step := pointer[:len(pointer)-1], pointer[len(pointer)-1]
	parent, _ := v.At(above)
	if at, ok := parent.itemIndex(step); ok {
		return v.Set(above, NewArray(slices.Delete(slices.Clone(parent.items), at, at+1)...))
	}
	return v.Set(above, parent.Without(step))
}

func (v Value) itemIndex(step string) (int, bool) {
	at, err := strconv.Atoi(step)
	return at, err == nil && at >= 0 && at < len(v.items) && strconv.Itoa(at) == step
}
