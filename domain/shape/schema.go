package shape

import (
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"homeboy/domain/jsondoc"
)

// Schema gives the shape as a JSON Schema of draft 2020-12, in snake_case. As
// in reading, unknown keys are allowed, and so is null for whatever is optional.
func (s *Shape) Schema(title string) jsondoc.Value {
	head := jsondoc.NewObject().
		With("$schema", jsondoc.NewString("https://json-schema.org/draft/2020-12/schema")).
		With("title", jsondoc.NewString(title))
	return jsondoc.NewObject(append(head.Members(), s.schema("", false).Members()...)...)
}

func (s *Shape) schema(tag reflect.StructTag, nullable bool) jsondoc.Value {
	schema := jsondoc.NewObject()
	if tag.Get("any") == "true" {
		return schema
	}
	name := [...]string{
		Free: "object", Text: "string", Secret: "string", Integer: "integer",
		Flag: "boolean", List: "array", Map: "object", Record: "object",
	}[s.Kind]
	schema = schema.With("type", jsondoc.NewString(name))
	if nullable {
		schema = schema.With("type", jsondoc.NewStrings([]string{name, "null"}))
	}
	switch s.Kind {
	case Text:
		return withTextRules(schema, tag, nullable)
	case Secret:
		return schema.With("writeOnly", jsondoc.NewBool(true))
	case Integer:
		return withBound(withBound(schema, "minimum", tag.Get("min")), "maximum", tag.Get("max"))
	case List:
		return schema.With("items", s.Item.schema(tag, false))
	case Map:
		return schema.With("additionalProperties", s.Item.schema(tag, true))
	case Record:
		return s.withFields(schema)
	default:
		return schema
	}
}

func (s *Shape) withFields(schema jsondoc.Value) jsondoc.Value {
	var properties []jsondoc.Member
	var required []string
	for _, field := range s.Fields {
		property := field.Shape.schema(field.Tag, !field.Required)
		if _, given := field.Tag.Lookup("default"); given {
			property = property.With("default", field.Default)
		}
		properties = append(properties, jsondoc.Member{Key: field.Name, Value: property})
		if field.Required {
			required = append(required, field.Name)
		}
	}
	schema = schema.With("properties", jsondoc.NewObject(properties...))
	if len(required) > 0 {
		schema = schema.With("required", jsondoc.NewStrings(required))
	}
	return schema
}

func withTextRules(schema jsondoc.Value, tag reflect.StructTag, nullable bool) jsondoc.Value {
	if listed := tag.Get("enum"); listed != "" {
		choices := jsondoc.NewStrings(strings.Split(listed, ",")).Items()
		if nullable {
			choices = append(choices, jsondoc.Value{})
		}
		schema = schema.With("enum", jsondoc.NewArray(choices...))
	}
	if part := tag.Get("contains"); part != "" {
		schema = schema.With("pattern", jsondoc.NewString(regexp.QuoteMeta(part)))
	}
	return schema
}

func withBound(schema jsondoc.Value, keyword, bound string) jsondoc.Value {
	if number, err := strconv.Atoi(bound); err == nil {
		return schema.With(keyword, jsondoc.NewInt(number))
	}
	return schema
}
