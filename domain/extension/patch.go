package extension

import (
	"cmp"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/domain/suggest"
)

// Patch is a change to a manifest file. Objects merge, null deletes, top-level
// arrays are replaced, and nested ones gain the items they lack.
type Patch struct {
	Fields jsondoc.Value
	// Replace holds dotted paths at and under which arrays are replaced.
	Replace []string
}

// Apply returns the changed manifest of the extension id, in the file's own
// layout and spellings. It refuses a result that would not load.
func (p Patch) Apply(id, file string, data []byte) ([]byte, error) {
	written, err := readDocument(file, data)
	if err != nil {
		return nil, err
	}
	model := shape.Of[Manifest]()
	if err := p.checkKeys(model, written); err != nil {
		return nil, err
	}
	merged := jsondoc.Merge(written, align(model, written, p.Fields, partAt), jsondoc.Rules{Grows: p.grows})
	changed, err := jsondoc.Rewrite(data, merged)
	if err != nil {
		return nil, err
	}
	if len(changed) > MaxManifestSize {
		return nil, fault.Invalid("spec", "%s would be larger than a manifest may be, %d MiB", file, MaxManifestSize>>20)
	}
	if _, err := parse(model, id, file, changed); err != nil {
		return nil, fault.From(err).Hint("The file is unchanged.")
	}
	return changed, nil
}

func (p Patch) grows(path []string) bool {
	return len(path) > 1 && !slices.ContainsFunc(p.Replace, func(named string) bool {
		steps := strings.Split(named, ".")
		return len(steps) <= len(path) && slices.EqualFunc(steps, path[:len(steps)], sameKey)
	})
}

// checkKeys lets a patch change an author's own top-level key, but not add one.
func (p Patch) checkKeys(model *shape.Shape, written jsondoc.Value) error {
	known := append(model.Names(), "id", "commands")
	for _, move := range moves() {
		top, _, _ := strings.Cut(move.from, ".")
		known = append(known, top)
	}
	keys := p.Fields.Keys()
	for _, path := range p.Replace {
		top, _, _ := strings.Cut(path, ".")
		keys = append(keys, top)
	}
	for _, key := range keys {
		if written.Has(key) || slices.ContainsFunc(known, func(name string) bool { return sameKey(key, name) }) {
			continue
		}
		refusal := fault.Invalid(key, "a manifest has no field %q", key)
		if near := suggest.Near(key, slices.Compact(slices.Sorted(slices.Values(known)))); len(near) > 0 {
			refusal = refusal.Hint("Did you mean %s?", strings.Join(near, ", "))
		}
		return refusal.Hint("Run `homeboy docs schemas/extension-manifest-schema` to see the fields.")
	}
	return nil
}

// align spells a patch's schema keys as the document does, so that a field is
// changed and not written a second time.
func align(part *shape.Shape, document, patch jsondoc.Value, inner func(*shape.Shape, string) *shape.Shape) jsondoc.Value {
	if part == nil || patch.Kind() != jsondoc.Object {
		return patch
	}
	aligned := jsondoc.NewObject()
	for _, member := range patch.Members() {
		key := member.Key
		if part.Kind == shape.Record && !document.Has(key) {
			own, _ := spelling(document, key)
			key = cmp.Or(own, key)
		}
		aligned = aligned.With(key, align(inner(part, key), document.Get(key), member.Value, partIn))
	}
	return aligned
}

// partIn describes what lies under a key, or returns nil for the author's own data.
func partIn(parent *shape.Shape, key string) *shape.Shape {
	if parent.Item != nil {
		return parent.Item
	}
	if field := fieldOf(parent, key); field != nil {
		return field.Shape
	}
	return nil
}

// partAt is partIn for the top of a manifest, where dialects have keys of their own.
func partAt(model *shape.Shape, key string) *shape.Shape {
	if sameKey(key, "commands") {
		return &shape.Shape{Kind: shape.Map, Item: model.At("cli")}
	}
	for _, move := range moves() {
		if sameKey(key, move.from) {
			return model.At(strings.Split(move.to, ".")...)
		}
	}
	return partIn(model, key)
}

// Stamp sets one top-level text in a manifest, however its key is spelled.
func Stamp(file string, data []byte, key, text string) ([]byte, error) {
	written, err := readDocument(file, data)
	if err != nil {
		return nil, err
	}
	own, _ := spelling(written, key)
	return jsondoc.Rewrite(data, written.With(cmp.Or(own, key), jsondoc.NewString(text)))
}
