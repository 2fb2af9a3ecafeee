// Package shape reads a Go type as the one description of a JSON document: how
// its fields may be spelled, their types, defaults and rules.
//
// These struct tags describe a field:
//
//	json:"name"           its name; unset, it shows as null
//	json:"name,omitempty" unset, it is left out of output
//	default:"..."         its value when unset: text for a string, else JSON
//	required:"true"       it may not be unset
//	was:"a,b"             older names that are read as this one
//	rest:"true"           an object that also takes the record's keys that are no fields
//	enum, min, max, contains, format ("glob", "duration" or "host-key"): see Validate
//
// A jsondoc.Value field holds any object, and a ports.Secret is never shown.
package shape

import (
	"encoding/json"
	"reflect"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Kind is the sort of value that a shape describes.
type Kind uint8

// The kinds of shape.
const (
	// Free is an object whose content is the user's own.
	Free Kind = iota
	Text
	Secret
	Integer
	Flag
	List
	// Map is an object whose keys the user chooses.
	Map
	// Record is an object with named fields.
	Record
)

// Shape describes a value.
type Shape struct {
	Kind Kind
	// Item describes the items of a List, or the values of a Map.
	Item *Shape
	// Fields are those of a Record, in order.
	Fields []*Field

	goType    reflect.Type
	spellings map[string]*Field
	// origin is the index of the struct's Origin field, if it has one.
	origin []int
	// rest is the field that takes the other keys, or nil.
	rest *Field
}

// Field describes one named part of a record.
type Field struct {
	Name     string
	Shape    *Shape
	Default  jsondoc.Value
	Required bool
	Tag      reflect.StructTag

	index     int
	omitUnset bool
}

// Of describes a type.
func Of[T any]() *Shape { return describe(reflect.TypeFor[T]()) }

// Field finds a field by any of its spellings, or returns nil.
func (s *Shape) Field(spelling string) *Field { return s.spellings[spelling] }

// Names lists a record's fields.
func (s *Shape) Names() []string {
	names := make([]string, len(s.Fields))
	for i, field := range s.Fields {
		names[i] = field.Name
	}
	return names
}

// At follows object keys to the shape of a part, or returns nil for an unknown one.
func (s *Shape) At(keys ...string) *Shape {
	for _, key := range keys {
		if field := s.Field(key); field != nil {
			s = field.Shape
		} else if s.Kind == Map {
			s = s.Item
		} else {
			return nil
		}
	}
	return s
}

func describe(goType reflect.Type) *Shape {
	if goType.Kind() == reflect.Pointer {
		goType = goType.Elem()
	}
	shape := &Shape{goType: goType}
	switch kind := goType.Kind(); {
	case goType == reflect.TypeFor[jsondoc.Value](), kind == reflect.Map && goType.Elem().Kind() == reflect.Interface:
		shape.Kind = Free
	case goType == reflect.TypeFor[ports.Secret]():
		shape.Kind = Secret
	case goType == reflect.TypeFor[json.RawMessage]():
		shape.Kind = Free
	case kind == reflect.String:
		shape.Kind = Text
	case kind == reflect.Int:
		shape.Kind = Integer
	case kind == reflect.Bool:
		shape.Kind = Flag
	case kind == reflect.Slice:
		shape.Kind, shape.Item = List, describe(goType.Elem())
	case kind == reflect.Map:
		shape.Kind, shape.Item = Map, describe(goType.Elem())
	default:
		shape.Kind = Record
		shape.describeFields()
	}
	return shape
}

func (s *Shape) describeFields() {
	s.spellings = map[string]*Field{}
	for declared := range s.goType.Fields() {
		if declared.Type == reflect.TypeFor[Origin]() {
			s.origin = declared.Index
		}
		name, options, _ := strings.Cut(declared.Tag.Get("json"), ",")
		if name == "" || name == "-" {
			continue
		}
		field := &Field{
			Name: name, Shape: describe(declared.Type), Tag: declared.Tag,
			Required: declared.Tag.Get("required") == "true",
			index:    declared.Index[0], omitUnset: options != "",
		}
		field.Default = defaultOf(field, declared.Type)
		s.Fields = append(s.Fields, field)
		if declared.Tag.Get("rest") == "true" {
			s.rest = field
		}
		for known := range strings.FieldsFuncSeq(name+","+declared.Tag.Get("was"), func(char rune) bool { return char == ',' }) {
			for _, spelling := range Spellings(known) {
				s.spellings[spelling] = field
			}
		}
	}
}

func defaultOf(field *Field, goType reflect.Type) jsondoc.Value {
	text, given := field.Tag.Lookup("default")
	switch {
	case !given && field.Shape.Kind == Record && goType.Kind() != reflect.Pointer:
		return jsondoc.NewObject()
	case !given:
		return jsondoc.Value{}
	case field.Shape.Kind == Text:
		return jsondoc.NewString(text)
	}
	value, err := jsondoc.Parse([]byte(text))
	if err != nil {
		panic("the default of " + field.Name + " is not JSON: " + err.Error())
	}
	return value
}

// Spellings gives a snake_case name, then its kebab-case and camelCase forms.
func Spellings(name string) []string {
	words := strings.Split(name, "_")
	kebab := strings.Join(words, "-")
	for i := 1; i < len(words); i++ {
		words[i] = strings.ToUpper(words[i][:1]) + words[i][1:]
	}
	return []string{name, kebab, strings.Join(words, "")}
}
