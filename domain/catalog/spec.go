package catalog

import (
	"errors"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/domain/suggest"
	"homeboy/ports"
)

// ParseSpec reads the JSON that a user gave. Source says where from, such as "spec.json".
func ParseSpec(source, text string) (jsondoc.Value, error) {
	spec, err := jsondoc.Parse([]byte(text))
	if errors.Is(err, jsondoc.ErrTooManyValues) {
		return jsondoc.Value{}, fault.Invalid("spec", "cannot read %s: %w", source, err).Hint("Split it into several specs.")
	}
	if err != nil {
		return jsondoc.Value{}, fault.New(fault.InvalidJSON, "%s is not valid JSON: %w", source, err).
			With(fault.Details{"error": err.Error(), "context": source})
	}
	return spec, nil
}

// FieldValue reads the VALUE of a --KEY VALUE pair: JSON if it parses, else
// text. A string field takes anything but null as text.
func (c *Catalog) FieldValue(kind ports.Kind, key, text string) jsondoc.Value {
	value, err := jsondoc.Parse([]byte(text))
	field := c.Shape(kind).At(key)
	if err != nil || field != nil && field.Kind == shape.Text && text != "null" {
		return jsondoc.NewString(text)
	}
	return value
}

// Override sets one top-level key of a spec, or of each spec in an array, in
// place of whatever spelling of it is there.
func (c *Catalog) Override(kind ports.Kind, spec jsondoc.Value, key string, value jsondoc.Value) jsondoc.Value {
	switch spec.Kind() {
	case jsondoc.Array:
		return spec.Map(func(item jsondoc.Value) jsondoc.Value { return c.Override(kind, item, key, value) })
	case jsondoc.Object:
		if field := c.Shape(kind).Field(key); field != nil {
			key = field.Name
			spec = spec.Without(slices.DeleteFunc(spec.Keys(), func(other string) bool {
				return other == key || c.Shape(kind).Field(other) != field
			})...)
		}
		return spec.With(key, value)
	default:
		return spec
	}
}

// modernizePatch brings a patch to today's spelling, and gives the paths of the
// top-level arrays that are nested today.
func (c *Catalog) modernizePatch(kind ports.Kind, patch jsondoc.Value) (modern jsondoc.Value, moved []string) {
	if kind == ports.KindComponent {
		patch, moved = component.ModernizePatch(patch)
	}
	return c.Shape(kind).Respell(patch), moved
}

// splitSpec parts a spec's id, which is "" if it has none, from its fields.
func splitSpec(kind ports.Kind, spec jsondoc.Value) (id string, fields jsondoc.Value, err error) {
	if spec.Kind() != jsondoc.Object {
		return "", spec, wrongType(kind, errors.New("it must be an object, not "+spec.Kind().String()))
	}
	stated := spec.Get(fieldID)
	if !stated.IsNull() && stated.Kind() != jsondoc.String {
		return "", spec, wrongType(kind, errors.New("id must be a string, not "+stated.Kind().String()))
	}
	return stated.Text(), spec.Without(fieldID), nil
}

// checkKnown refuses a top-level key that is no field. Null may still delete one that the record has.
func (c *Catalog) checkKnown(target record, patch jsondoc.Value) error {
	fields := c.Shape(target.kind)
	for _, member := range patch.Members() {
		if fields.Field(member.Key) != nil || member.Value.IsNull() && target.fields.Has(member.Key) {
			continue
		}
		refusal := fault.Invalid(member.Key, "a %s has no field %q", target.kind, member.Key)
		if outer, inner, dotted := strings.Cut(member.Key, "."); dotted && fields.Field(outer) != nil {
			return refusal.Hint(`Give nested fields as JSON: --%s '{"%s": ...}'`, outer, inner)
		}
		if near := suggest.Near(member.Key, fields.Names()); len(near) > 0 {
			refusal = refusal.Hint("Did you mean %s?", strings.Join(near, ", "))
		}
		return refusal.Hint("Run `homeboy docs schemas/%s-schema` to see the fields.", target.kind)
	}
	return nil
}

// checkValues holds what a spec gives to the rules of its fields.
func (v *view) checkValues(target record, given jsondoc.Value) error {
	fields := v.Shape(target.kind)
	if mismatch, ok := errors.AsType[*shape.MismatchError](fields.Validate(given)); ok {
		field, _, _ := strings.Cut(mismatch.Path, ".")
		return fault.Invalid(field, "%w", mismatch).With(fault.Details{"id": target.id})
	}
	if unknown := fields.Unknown(given); len(unknown) > 0 {
		v.warn("%s keeps keys that Homeboy does not know: %s", target, strings.Join(unknown, ", "))
	}
	return nil
}

func wrongType(kind ports.Kind, err error) error {
	return fault.New(fault.InvalidJSON, "not a valid %s: %w", kind, err).
		With(fault.Details{"error": err.Error(), "context": string(kind) + " spec"}).
		Hint("Run `homeboy docs schemas/%s-schema` to see the fields.", kind)
}
