package shape

import (
	"reflect"
	"slices"

	"homeboy/domain/jsondoc"
)

// Show gives a struct as output has it: every field in order, with its default
// or null where unset, then the unknown keys of its origin, and no secret.
func (o Origin) Show(record any) jsondoc.Value {
	shape := o.shape
	if shape == nil {
		shape = describe(reflect.TypeOf(record))
	}
	return shape.encode(reflect.ValueOf(record), o.Document)
}

// Filled gives a respelled value as output has it, so that two ways of writing
// one thing compare equal. A value of the wrong type is returned as it is.
func (s *Shape) Filled(value jsondoc.Value) jsondoc.Value {
	typed := reflect.New(s.goType).Elem()
	if s.decode(value, typed) != nil {
		return value
	}
	return s.encode(typed, value)
}

func (s *Shape) encode(typed reflect.Value, origin jsondoc.Value) jsondoc.Value {
	typed = reflect.Indirect(typed)
	switch s.Kind {
	case Text:
		return jsondoc.NewString(typed.String())
	case Integer:
		return jsondoc.NewInt(int(typed.Int()))
	case Flag:
		return jsondoc.NewBool(typed.Bool())
	case List:
		return s.encodeList(typed, origin.Items())
	case Map:
		return s.encodeMap(typed, origin)
	case Record:
		return s.encodeRecord(typed, origin)
	default:
		free, _ := reflect.TypeAssert[jsondoc.Value](typed)
		return free
	}
}

func (s *Shape) encodeList(typed reflect.Value, origins []jsondoc.Value) jsondoc.Value {
	items := make([]jsondoc.Value, typed.Len())
	copy(items, origins)
	for i, origin := range items {
		items[i] = s.Item.encode(typed.Index(i), origin)
	}
	return jsondoc.NewArray(items...)
}

// encodeMap keeps the order of the origin, and sorts whatever is new after it.
func (s *Shape) encodeMap(typed reflect.Value, origin jsondoc.Value) jsondoc.Value {
	origins := make(map[string]jsondoc.Value, typed.Len())
	for _, member := range origin.Members() {
		origins[member.Key] = member.Value
	}
	var added []string
	for _, key := range typed.MapKeys() {
		if _, known := origins[key.String()]; !known {
			added = append(added, key.String())
		}
	}
	slices.Sort(added)
	var members []jsondoc.Member
	for _, key := range append(origin.Keys(), added...) {
		if entry := typed.MapIndex(reflect.ValueOf(key)); entry.IsValid() {
			members = append(members, jsondoc.Member{Key: key, Value: s.Item.encode(entry, origins[key])})
		}
	}
	return jsondoc.NewObject(members...)
}

func (s *Shape) encodeRecord(typed reflect.Value, origin jsondoc.Value) jsondoc.Value {
	members := make([]jsondoc.Member, 0, len(s.Fields))
	for _, field := range s.Fields {
		value := field.encode(typed.Field(field.index), origin.Get(field.Name))
		if field.Shape.Kind != Secret && (!value.IsNull() || !field.omitUnset) {
			members = append(members, jsondoc.Member{Key: field.Name, Value: value})
		}
	}
	for _, member := range origin.Members() {
		if s.Field(member.Key) == nil {
			members = append(members, member)
		}
	}
	return jsondoc.NewObject(members...)
}

// encode tells an unset field from an empty one by its origin, since both are
// Go's zero value.
func (f *Field) encode(typed reflect.Value, origin jsondoc.Value) jsondoc.Value {
	unset := typed.IsZero() && origin.IsNull() && f.Default.IsNull() && !f.Required
	if unset || typed.Kind() == reflect.Pointer && typed.IsNil() {
		return jsondoc.Value{}
	}
	return f.Shape.encode(typed, origin)
}
