package shape

import (
	"fmt"
	"reflect"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/domain/suggest"
)

// Stray is a key that is set but is no field.
type Stray struct {
	// Path is dotted. Near is the field that the key resembles, or "".
	Path, Near string
}

// String completes a sentence such as "FILE has".
func (s Stray) String() string {
	text := fmt.Sprintf("the unknown key %q, which has no effect", s.Path)
	if s.Near != "" {
		text += "; did you mean " + s.Near + "?"
	}
	return text
}

// Strays lists a document's unknown keys, apart from notes such as "$schema", "_comment" and "//".
func (s *Shape) Strays(document jsondoc.Value) (strays []Stray) {
	s.walk(document, "", "", func(path string, part *Shape, _ reflect.StructTag, value jsondoc.Value) {
		if part == nil || part.Kind != Record || part.rest != nil {
			return
		}
		for _, member := range part.others(value) {
			if strings.IndexAny(member.Key, "$_/#") == 0 {
				continue
			}
			stray := Stray{Path: strings.TrimPrefix(path+"."+member.Key, ".")}
			if near := suggest.Near(member.Key, part.Names()); len(near) > 0 {
				stray.Near = near[0]
			}
			strays = append(strays, stray)
		}
	})
	return strays
}

// others gives the members of a record that are set but are no fields.
func (s *Shape) others(record jsondoc.Value) (others []jsondoc.Member) {
	for _, member := range record.Members() {
		if s.Field(member.Key) == nil && !member.Value.IsNull() {
			others = append(others, member)
		}
	}
	return others
}

// gathered gives the value of the field that takes the rest, over the record's other keys.
func (s *Shape) gathered(record jsondoc.Value) jsondoc.Value {
	own, others := record.Get(s.rest.Name), s.others(record)
	if len(others) == 0 || !own.IsNull() && own.Kind() != jsondoc.Object {
		return own
	}
	all := jsondoc.NewObject(others...)
	for _, member := range own.Members() {
		all = all.With(member.Key, member.Value)
	}
	return all
}
