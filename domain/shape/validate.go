package shape

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/bmatcuk/doublestar/v4"

	"homeboy/domain/jsondoc"
)

// Validator is a struct with a rule that tags cannot state. Its error
// completes a sentence that starts with the value's path.
type Validator interface {
	Validate() error
}

// Validate holds the values that a respelled document or patch gives to the
// rules of their fields, and returns the first *MismatchError. Reading applies no
// rules, so that a stored record which breaks one can still be mended.
func (s *Shape) Validate(document jsondoc.Value) error {
	var first error
	s.walk(document, "", "", func(path string, part *Shape, tag reflect.StructTag, value jsondoc.Value) {
		if first != nil || part == nil || value.Kind() != part.jsonKind() {
			return
		}
		if problem := part.problem(tag, value); problem != "" {
			first = &MismatchError{Path: path, Problem: problem, Value: value}
		}
	})
	return first
}

// Unknown lists the dotted paths of the keys that are set but are not fields.
func (s *Shape) Unknown(document jsondoc.Value) []string {
	var paths []string
	s.walk(document, "", "", func(path string, part *Shape, _ reflect.StructTag, value jsondoc.Value) {
		if part == nil && !value.IsNull() {
			paths = append(paths, path)
		}
	})
	return paths
}

// visitor gets each value with the tag of the field it is in. For an unknown
// key, part is nil.
type visitor func(path string, part *Shape, tag reflect.StructTag, value jsondoc.Value)

func (s *Shape) walk(value jsondoc.Value, path string, tag reflect.StructTag, visit visitor) {
	visit(path, s, tag, value)
	if path != "" {
		path += "."
	}
	if s.Kind == List {
		for i, item := range value.Items() {
			s.Item.walk(item, path+strconv.Itoa(i), tag, visit)
		}
	}
	for _, member := range value.Members() {
		switch field := s.Field(member.Key); {
		case field != nil:
			field.Shape.walk(member.Value, path+member.Key, field.Tag, visit)
		case s.Kind == Map:
			s.Item.walk(member.Value, path+member.Key, tag, visit)
		case s.Kind == Record && s.rest == nil:
			visit(path+member.Key, nil, "", member.Value)
		}
	}
}

func (s *Shape) problem(tag reflect.StructTag, value jsondoc.Value) string {
	switch s.Kind {
	case Text:
		return textProblem(tag, value.Text())
	case Integer:
		return rangeProblem(tag, value.Text())
	case Record:
		typed := reflect.New(s.goType)
		if validator, ok := reflect.TypeAssert[Validator](typed); ok && s.decode(value, typed.Elem()) == nil {
			if err := validator.Validate(); err != nil {
				return err.Error()
			}
		}
		return ""
	default:
		return ""
	}
}

func textProblem(tag reflect.StructTag, text string) string {
	if choices := strings.Split(tag.Get("enum"), ","); choices[0] != "" && !slices.Contains(choices, text) {
		return fmt.Sprintf("must be %s, not %q", strings.Join(choices, " or "), text)
	}
	if part := tag.Get("contains"); !strings.Contains(text, part) {
		return fmt.Sprintf("must contain %s, which %q does not", part, text)
	}
	switch tag.Get("format") {
	case "glob":
		if text == "" || !doublestar.ValidatePattern(text) {
			return fmt.Sprintf("must be a glob such as uploads/**, not %q", text)
		}
	case "host-key":
		if !isHostKey(text) {
			return fmt.Sprintf(`must be a public key such as "ssh-ed25519 AAAA..." or a fingerprint such as "SHA256:...", not %.40q`, text)
		}
	case "duration":
		if duration, err := time.ParseDuration(text); err != nil || duration <= 0 {
			return fmt.Sprintf("must be a duration such as 10s or 1m30s, not %q", text)
		}
	}
	return ""
}

// isHostKey takes a line of known_hosts too. A key names its own type again, after four bytes of length.
func isHostKey(text string) bool {
	if digest, ok := strings.CutPrefix(strings.TrimSpace(text), "SHA256:"); ok {
		sum, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(digest, "="))
		return err == nil && len(sum) == sha256.Size
	}
	words := strings.Fields(text)
	for i := 1; i < min(len(words), 3); i++ {
		key, err := base64.StdEncoding.DecodeString(words[i])
		if err == nil && len(key) > 4 && strings.HasPrefix(string(key[4:]), words[i-1]) {
			return !strings.Contains(strings.TrimSpace(text), "\n")
		}
	}
	return false
}

func rangeProblem(tag reflect.StructTag, literal string) string {
	number, ok := wholeNumber(literal)
	if !ok {
		return ""
	}
	if least, err := strconv.Atoi(tag.Get("min")); err == nil && number < least {
		return fmt.Sprintf("must be at least %d, not %d", least, number)
	}
	if most, err := strconv.Atoi(tag.Get("max")); err == nil && number > most {
		return fmt.Sprintf("must be at most %d, not %d", most, number)
	}
	return ""
}
