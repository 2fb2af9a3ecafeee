package jsondoc_test

import (
	"bytes"
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/jsondoc"
)

func parse(t rapid.TB, text string) jsondoc.Value {
	t.Helper()
	value, err := jsondoc.Parse([]byte(text))
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return value
}

// values draws keys from a small set, so that two documents overlap.
func values(depth int) *rapid.Generator[jsondoc.Value] {
	choices := []*rapid.Generator[jsondoc.Value]{
		rapid.Just(jsondoc.Value{}),
		rapid.Map(rapid.Bool(), jsondoc.NewBool),
		rapid.Map(rapid.IntRange(-2, 2), jsondoc.NewInt),
		rapid.Map(rapid.OneOf(rapid.String(), rapid.StringMatching(`[<>&"\\{}\]:,a]*`)), jsondoc.NewString),
	}
	if depth > 0 {
		choices = append(choices, objects(depth), rapid.Map(rapid.SliceOfN(values(depth-1), 0, 3), func(items []jsondoc.Value) jsondoc.Value {
			return jsondoc.NewArray(items...)
		}))
	}
	return rapid.OneOf(choices...)
}

func objects(depth int) *rapid.Generator[jsondoc.Value] {
	keys := rapid.SliceOfNDistinct(rapid.SampledFrom([]string{"z", "a", "", "a.b", `"~/:`, "é"}), 0, 4, rapid.ID)
	children := values(depth - 1)
	return rapid.Custom(func(t *rapid.T) jsondoc.Value {
		object := jsondoc.NewObject()
		for _, key := range keys.Draw(t, "keys") {
			object = object.With(key, children.Draw(t, "value"))
		}
		return object
	})
}

func TestWhatIsWrittenReadsBackAndAgreesWithTheStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := values(3).Draw(t, "value")
		if got := parse(t, string(value.Pretty())); got.String() != value.String() {
			t.Fatalf("got %s", got)
		}
		var ours, theirs any
		if err := json.Unmarshal(value.Pretty(), &ours); err != nil {
			t.Fatal(err)
		}
		converted, err := jsondoc.From(ours)
		if err != nil || converted.Decode(&theirs) != nil || !reflect.DeepEqual(ours, theirs) || !converted.Equal(value) {
			t.Fatalf("got %s, %v", converted, err)
		}
	})
}

func TestParseKeepsOrderAndDigits(t *testing.T) {
	got := parse(t, "\uFEFF {\"z\": 1, \"big\": 12345678901234567890.10, \"a\": \"x && \\u00e9 > y\", \"z\": 2}\r\n").String()
	if want := `{"z":2,"big":12345678901234567890.10,"a":"x && é > y"}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSyntaxErrorsNameTheirPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                          "line 1, column 1: the document is empty",
		"{\r\n \"é\": 1,\r\n}":      "line 3, column 1: JSON allows no comma before }",
		"{\n // note\n}":            "line 2, column 2: JSON has no comments",
		`{"é": nope}`:               "line 1, column 8: invalid character 'o'",
		`{"a": "\d"}`:               `line 1, column 9: a backslash in a JSON string is written \\`,
		`{“a”: 1}`:                  "line 1, column 2: unexpected character '“'",
		"{\"a\":\n":                 "line 2, column 1: the document ends too early",
		"{} {}":                     "line 1, column 4",
		strings.Repeat("[", 50_000): "limit of 100 levels",
		strings.Repeat("[", 101) + strings.Repeat("]", 101): "line 1, column 101: nested deeper",
	} {
		if _, err := jsondoc.Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
}

func TestParseAcceptsExactlyWhatIsJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := values(2).Draw(t, "value").Pretty()
		text[rapid.IntRange(0, len(text)-1).Draw(t, "at")] = rapid.SampledFrom([]byte(`{}[]",:\1 `)).Draw(t, "byte")
		_, err := jsondoc.Parse(text)
		if valid := json.Valid(text) && bytes.Equal(bytes.ToValidUTF8(text, nil), text); valid != (err == nil) {
			t.Fatalf("%q: %v", text, err)
		}
	})
}

func TestAValueKnowsItsPosition(t *testing.T) {
	text := "\n  {\"a\": [1,\n   {\"b\": true}]}"
	value, _ := parse(t, text).At(jsondoc.Pointer{"a", "1", "b"})
	if line, column := value.Position([]byte(text)); line != 3 || column != 10 {
		t.Errorf("got line %d, column %d", line, column)
	}
}
