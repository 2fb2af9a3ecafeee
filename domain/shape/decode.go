package shape

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Origin is the field in which a struct remembers the document it was read from.
type Origin struct {
	// Document has no defaults filled in, so it tells what the user left unset.
	Document jsondoc.Value
	shape    *Shape
}

// MismatchError is a value that its field does not allow.
type MismatchError struct {
	// Path is dotted, such as database.port or version_targets.0.file.
	Path    string
	Problem string
	Value   jsondoc.Value
}

func (m *MismatchError) Error() string {
	if m.Path == "" {
		return "the document " + m.Problem
	}
	return m.Path + " " + m.Problem
}

// under places the mismatch one step further from the top.
func (m *MismatchError) under(step string) *MismatchError {
	m.Path = strings.TrimSuffix(step+"."+m.Path, ".")
	return m
}

// Decode fills target, a pointer to the described type, from a respelled
// document. Null counts as unset, and what is unset gets its default.
// An error is a *MismatchError.
func (s *Shape) Decode(document jsondoc.Value, target any) error {
	if mismatch := s.decode(document, reflect.ValueOf(target).Elem()); mismatch != nil {
		return mismatch
	}
	return nil
}

// Check is Decode with no use for the result.
func (s *Shape) Check(document jsondoc.Value) error {
	return s.Decode(document, reflect.New(s.goType).Interface())
}

func (s *Shape) jsonKind() jsondoc.Kind {
	return [...]jsondoc.Kind{
		Free: jsondoc.Object, Text: jsondoc.String, Secret: jsondoc.String, Integer: jsondoc.Number,
		Flag: jsondoc.Bool, List: jsondoc.Array, Map: jsondoc.Object, Record: jsondoc.Object,
	}[s.Kind]
}

func (s *Shape) decode(value jsondoc.Value, target reflect.Value) *MismatchError {
	if value.Kind() != s.jsonKind() {
		return &MismatchError{Problem: fmt.Sprintf("must be %s, not %s", s.jsonKind(), value.Kind()), Value: value}
	}
	if target.Kind() == reflect.Pointer {
		target.Set(reflect.New(s.goType))
		target = target.Elem()
	}
	switch s.Kind {
	case Free:
		target.Set(reflect.ValueOf(value))
	case Text:
		target.SetString(value.Text())
	case Secret:
		target.Set(reflect.ValueOf(ports.NewSecret(value.Text())))
	case Flag:
		target.SetBool(value.Text() == "true")
	case Integer:
		number, ok := wholeNumber(value.Text())
		if !ok {
			return &MismatchError{Problem: "must be a whole number", Value: value}
		}
		target.SetInt(int64(number))
	case List:
		return s.decodeList(value, target)
	case Map:
		return s.decodeMap(value, target)
	case Record:
		return s.decodeRecord(value, target)
	}
	return nil
}

// wholeNumber also takes 22.0, as some tools write every number.
func wholeNumber(literal string) (int, bool) {
	digits, fraction, _ := strings.Cut(literal, ".")
	number, err := strconv.Atoi(digits)
	return number, err == nil && strings.Trim(fraction, "0") == ""
}

func (s *Shape) decodeList(array jsondoc.Value, target reflect.Value) *MismatchError {
	target.Set(reflect.MakeSlice(s.goType, len(array.Items()), len(array.Items())))
	for i, item := range array.Items() {
		if mismatch := s.Item.decode(item, target.Index(i)); mismatch != nil {
			return mismatch.under(strconv.Itoa(i))
		}
	}
	return nil
}

func (s *Shape) decodeMap(object jsondoc.Value, target reflect.Value) *MismatchError {
	target.Set(reflect.MakeMap(s.goType))
	for _, member := range object.Members() {
		if member.Value.IsNull() {
			continue
		}
		entry := reflect.New(s.goType.Elem()).Elem()
		if mismatch := s.Item.decode(member.Value, entry); mismatch != nil {
			return mismatch.under(member.Key)
		}
		target.SetMapIndex(reflect.ValueOf(member.Key), entry)
	}
	return nil
}

func (s *Shape) decodeRecord(object jsondoc.Value, target reflect.Value) *MismatchError {
	if s.origin != nil {
		target.FieldByIndex(s.origin).Set(reflect.ValueOf(Origin{Document: object, shape: s}))
	}
	for _, field := range s.Fields {
		value := object.Get(field.Name)
		if field == s.rest {
			value = s.gathered(object)
		}
		if value.IsNull() {
			value = field.Default
		}
		if value.IsNull() {
			if field.Required {
				return &MismatchError{Path: field.Name, Problem: "is required", Value: object}
			}
			continue
		}
		if mismatch := field.Shape.decode(value, target.Field(field.index)); mismatch != nil {
			return mismatch.under(field.Name)
		}
	}
	return nil
}
