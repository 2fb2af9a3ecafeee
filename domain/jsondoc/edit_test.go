package jsondoc_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/jsondoc"
)

func growing() jsondoc.Rules { return jsondoc.Rules{Grows: func([]string) bool { return true }} }

func TestMerge(t *testing.T) {
	nested := jsondoc.Rules{Grows: func(path []string) bool { return len(path) > 1 }}
	for _, c := range []struct{ base, patch, want string }{
		{`{"z":1,"a":{"x":1,"y":2}}`, `{"a":{"x":null,"w":3},"z":2}`, `{"z":2,"a":{"y":2,"w":3}}`},
		{`{"a":[1]}`, `{"a":[2]}`, `{"a":[2]}`},
		{`{"a":{"b":[1,{"p":1,"q":2}]}}`, `{"a":{"b":[{"q":2,"p":1},3,3]}}`, `{"a":{"b":[1,{"p":1,"q":2},3]}}`},
		{`{"a":"text"}`, `{"a":{"b":null,"c":1}}`, `{"a":{"c":1}}`},
		{`{}`, `{"a":null}`, `{}`},
	} {
		if got := jsondoc.Merge(parse(t, c.base), parse(t, c.patch), nested).String(); got != c.want {
			t.Errorf("%s + %s = %s, want %s", c.base, c.patch, got, c.want)
		}
	}
}

func TestMergeIsIdempotentAndLeavesOtherKeysInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		base, patch := objects(3).Draw(t, "base"), objects(3).Draw(t, "patch")
		rules := rapid.SampledFrom([]jsondoc.Rules{{}, growing()}).Draw(t, "rules")
		before := base.String()
		once := jsondoc.Merge(base, patch, rules)
		if twice := jsondoc.Merge(once, patch, rules); twice.String() != once.String() {
			t.Fatalf("once %s, twice %s", once, twice)
		}
		if got, want := once.Without(patch.Keys()...), base.Without(patch.Keys()...); got.String() != want.String() {
			t.Fatalf("the other keys are %s, want %s", got, want)
		}
		if base.String() != before {
			t.Fatalf("the base changed to %s", base)
		}
	})
}

func TestSubtract(t *testing.T) {
	base := parse(t, `{"a":[1,2,1],"b":{"c":[{"x":1,"y":2},3],"d":[4]},"e":5}`)
	rest, shrank := jsondoc.Subtract(base, parse(t, `{"a":[1],"b":{"c":[{"y":2,"x":1}],"d":[9]},"e":[5],"f":[1]}`), jsondoc.Rules{})
	if want := `{"a":[2],"b":{"c":[3],"d":[4]},"e":5}`; rest.String() != want || !slices.Equal(shrank, []string{"a", "b.c"}) {
		t.Errorf("got %s, %q", rest, shrank)
	}
}

func TestWhatAPointerSetsItFindsAndRemoves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		base, value := objects(2).Draw(t, "base"), values(1).Draw(t, "value")
		keys := rapid.SliceOfN(rapid.StringMatching(`k[~/01]{0,3}`), 1, 3).Draw(t, "keys")
		var text strings.Builder
		for _, key := range keys {
			text.WriteString("/" + strings.NewReplacer("~", "~0", "/", "~1").Replace(key))
		}
		pointer, err := jsondoc.ParsePointer(text.String())
		if err != nil || !slices.Equal(pointer, keys) {
			t.Fatalf("got %q, %v", pointer, err)
		}
		set, err := base.Set(pointer, value)
		if got, ok := set.At(pointer); err != nil || !ok || !got.Equal(value) {
			t.Fatalf("got %s, %v", set, err)
		}
		removed, err := set.Remove(pointer)
		if _, again := removed.Remove(pointer); err != nil || !errors.Is(again, jsondoc.ErrAbsent) {
			t.Fatalf("got %v, then %v", err, again)
		}
	})
}

func TestPointersIntoArraysAndScalars(t *testing.T) {
	base := parse(t, `{"a":[1,2],"s":"x"}`)
	for step, want := range map[string]string{"0": `[9,2]`, "2": `[1,2,9]`, "-": `[1,2,9]`, "3": "null", "01": "null"} {
		got, err := base.Set(jsondoc.Pointer{"a", step}, jsondoc.NewInt(9))
		if got.Get("a").String() != want || (err != nil) != (want == "null") {
			t.Errorf("/a/%s: got %s, %v", step, got, err)
		}
	}
	if _, err := base.Set(jsondoc.Pointer{"s", "inner"}, jsondoc.NewInt(9)); err == nil {
		t.Error("a string took a key")
	}
	for _, text := range []string{"", "a", "/a~2"} {
		if _, err := jsondoc.ParsePointer(text); err == nil {
			t.Errorf("%q passed for a pointer", text)
		}
	}
}

func TestRewriteKeepsTheLookOfTheFile(t *testing.T) {
	for original, want := range map[string]string{
		"{\r\n\t\"keep\": [1,  2.0, \"\\u00e9\"]\r\n}\r\n": "{\r\n\t\"keep\": [1,  2.0, \"\\u00e9\"],\r\n\t\"new\": [\r\n\t\t\"x\"\r\n\t]\r\n}\r\n",
		"\uFEFF{\n    \"a:b\": {\"c\":1}\n}":               "\uFEFF{\n    \"a:b\": {\"c\":1},\n    \"new\": [\n        \"x\"\n    ]\n}",
		"{\"a\": 1}\n":                                     "{\"a\": 1, \"new\": [\"x\"]}\n",
		`{"a":1}`:                                          `{"a":1,"new":["x"]}`,
		"{}\n":                                             "{\n  \"new\": [\n    \"x\"\n  ]\n}\n",
	} {
		got, err := jsondoc.Rewrite([]byte(original), parse(t, original).With("new", jsondoc.NewStrings([]string{"x"})))
		if err != nil || string(got) != want {
			t.Errorf("%q became %q, %v; want %q", original, got, err, want)
		}
	}
}

func TestRewriteWritesTheValueAndNothingForNoChange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		before := objects(3).Draw(t, "before")
		original := rapid.SampledFrom([]string{
			before.String(), " " + string(before.Pretty()), strings.ReplaceAll(string(before.Pretty()), "\n", "\r\n"),
		}).Draw(t, "original")
		if same, err := jsondoc.Rewrite([]byte(original), before); err != nil || string(same) != original {
			t.Fatalf("got %q, %v", same, err)
		}
		after := jsondoc.Merge(before, objects(2).Draw(t, "patch"), growing())
		if got, err := jsondoc.Rewrite([]byte(original), after); err != nil || parse(t, string(got)).String() != after.String() {
			t.Fatalf("got %q, %v; want %s", got, err, after)
		}
	})
}
