package settings

import (
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

func builtinDocument() jsondoc.Value {
	builtin, _ := jsondoc.From(Builtin()) // Plain strings and numbers always marshal.
	return builtin
}

// withDefaults lays stored settings over the built-in ones. Null counts as unset.
func withDefaults(stored jsondoc.Value) jsondoc.Value { return overlay(builtinDocument(), stored) }

func overlay(builtin, stored jsondoc.Value) jsondoc.Value {
	if stored.IsNull() {
		return builtin
	}
	if builtin.Kind() != jsondoc.Object || stored.Kind() != jsondoc.Object {
		return stored
	}
	for _, member := range stored.Members() {
		builtin = builtin.With(member.Key, overlay(builtin.Get(member.Key), member.Value))
	}
	return builtin
}

// only keeps the given keys of an object.
func only(object jsondoc.Value, keys ...string) jsondoc.Value {
	return jsondoc.NewObject(slices.DeleteFunc(slices.Clone(object.Members()), func(member jsondoc.Member) bool {
		return !slices.Contains(keys, member.Key)
	})...)
}

// nest returns a document that holds nothing but value, under keys.
func nest(keys []string, value jsondoc.Value) jsondoc.Value {
	for _, key := range slices.Backward(keys) {
		value = jsondoc.NewObject(jsondoc.Member{Key: key, Value: value})
	}
	return value
}

// branch keeps only what a pointer leads to, and the whole of any array on the way.
func branch(document jsondoc.Value, pointer jsondoc.Pointer) jsondoc.Value {
	if len(pointer) == 0 || document.Kind() != jsondoc.Object {
		return document
	}
	return nest(pointer[:1], branch(document.Get(pointer[0]), pointer[1:]))
}

// target is the place that a typed pointer names.
type target struct {
	// pointer has the names of settings in snake_case.
	pointer jsondoc.Pointer
	// known is false for a key that is not a setting.
	known bool
	// list is the part of pointer that leads to a list which it then enters.
	list jsondoc.Pointer
}

func parseTarget(text string) (target, error) {
	pointer, err := jsondoc.ParsePointer(text)
	if err != nil {
		return target{}, fault.Invalid("pointer", "%q is not a pointer: %w", text, err).
			Hint("Write the keys that lead to the setting, as in /defaults/deploy/default_ssh_port.")
	}
	if slices.Contains(pointer, "") {
		return target{}, fault.Invalid("pointer", "%q has an empty key", text)
	}
	found, part := target{pointer: pointer}, shape.Of[Settings]()
	for i := 0; i < len(pointer) && part != nil; i++ {
		if field := part.Field(pointer[i]); field != nil {
			pointer[i], part = field.Name, field.Shape
			continue
		}
		if part.Kind == shape.List {
			found.list = pointer[:i]
		}
		part = part.Item
	}
	found.known = part != nil
	return found, nil
}

// pointerTo leads to the setting that holds a mismatch.
func pointerTo(mismatch *shape.MismatchError) string {
	text := "/" + strings.ReplaceAll(mismatch.Path, ".", "/")
	if found, err := parseTarget(text); err == nil && found.list != nil {
		return "/" + strings.Join(found.list, "/")
	}
	return text
}
