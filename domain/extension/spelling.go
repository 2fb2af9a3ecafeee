package extension

import (
	"slices"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

// sameKey compares two schema keys, ignoring case and underscores.
func sameKey(a, b string) bool {
	return strings.EqualFold(strings.ReplaceAll(a, "_", ""), strings.ReplaceAll(b, "_", ""))
}

// spelling finds the key under which an object sets a field. Of several, the
// exact name wins, and then the first.
func spelling(object jsondoc.Value, name string) (string, bool) {
	if !object.Get(name).IsNull() {
		return name, true
	}
	for _, member := range object.Members() {
		if !member.Value.IsNull() && sameKey(member.Key, name) {
			return member.Key, true
		}
	}
	return "", false
}

// lookUp follows schema keys, however they are spelled. What is absent is null.
func lookUp(value jsondoc.Value, names ...string) jsondoc.Value {
	for _, name := range names {
		key, set := spelling(value, name)
		if !set {
			return jsondoc.Value{}
		}
		value = value.Get(key)
	}
	return value
}

// namesOf gives a field's name, then its older ones.
func namesOf(field *shape.Field) []string {
	if older := field.Tag.Get("was"); older != "" {
		return append([]string{field.Name}, strings.Split(older, ",")...)
	}
	return []string{field.Name}
}

// fieldOf finds the field that a key spells, or returns nil.
func fieldOf(record *shape.Shape, key string) *shape.Field {
	for _, field := range record.Fields {
		if slices.ContainsFunc(namesOf(field), func(name string) bool { return sameKey(key, name) }) {
			return field
		}
	}
	return nil
}

// respell keeps the fields that part describes, under their own names. The keys
// of maps and free objects are the author's and stay. A value of the wrong type
// stays too, for the decoder to name.
func respell(part *shape.Shape, value jsondoc.Value) jsondoc.Value {
	var members []jsondoc.Member
	switch {
	case part.Kind == shape.List && value.Kind() == jsondoc.Array:
		return value.Map(func(item jsondoc.Value) jsondoc.Value { return respell(part.Item, item) }).PlacedAt(value)
	case part.Kind == shape.Map && value.Kind() == jsondoc.Object:
		for _, member := range value.Members() {
			members = append(members, jsondoc.Member{Key: member.Key, Value: respell(part.Item, member.Value)})
		}
	case part.Kind == shape.Record && value.Kind() == jsondoc.Object:
		for _, field := range part.Fields {
			if found := fieldValue(value, field); !found.IsNull() {
				members = append(members, jsondoc.Member{Key: field.Name, Value: respell(field.Shape, found)})
			}
		}
	default:
		return value
	}
	return jsondoc.NewObject(members...).PlacedAt(value)
}

// fieldValue puts a value that may be any JSON in a box, since the decoder takes
// only an object for a free field. unbox takes it out.
func fieldValue(record jsondoc.Value, field *shape.Field) jsondoc.Value {
	for _, name := range namesOf(field) {
		switch found := lookUp(record, name); {
		case found.IsNull():
		case field.Tag.Get("any") == "true":
			return jsondoc.NewObject(jsondoc.Member{Key: boxKey, Value: found})
		default:
			return found
		}
	}
	return jsondoc.Value{}
}

const boxKey = "value"

func unbox(box *jsondoc.Value) { *box = box.Get(boxKey) }
