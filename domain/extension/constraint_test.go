package extension_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

func meets(version, constraint string) error {
	return extension.Extension{ID: "kit", Manifest: extension.Manifest{Version: version}}.Meets(constraint)
}

func dotted(parts []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(parts), "[]"), " ", ".")
}

func TestConstraintsFollowTheirDefinition(t *testing.T) {
	part := rapid.SampledFrom([]int{0, 1, 2, 10})
	rapid.Check(t, func(t *rapid.T) {
		have, written := rapid.SliceOfN(part, 3, 3).Draw(t, "have"), rapid.SliceOfN(part, 1, 3).Draw(t, "bound")
		bound := slices.Concat(written, []int{0, 0})[:3]
		order := slices.Compare(have, bound)
		fixed := 1 + slices.IndexFunc([]int{bound[0], bound[1], 1}, func(number int) bool { return number > 0 })
		for operator, want := range map[string]bool{
			"": order == 0, ">=": order >= 0, ">": order > 0, "<=": order <= 0, "<": order < 0,
			"~": order >= 0 && slices.Equal(have[:2], bound[:2]),
			"^": order >= 0 && slices.Equal(have[:fixed], bound[:fixed]),
		} {
			err := meets(dotted(have), operator+dotted(written))
			if (err == nil) != want || err != nil && !fault.Is(err, fault.ConfigNotFound) {
				t.Fatalf("%s against %s%s gives %v", dotted(have), operator, dotted(written), err)
			}
		}
	})
}

func TestOddVersionsAndConstraints(t *testing.T) {
	for _, test := range []struct {
		version, constraint string
		want                fault.Code
	}{
		{"nightly", "*", ""},
		{"nightly", "", ""},
		{"v1.2", " >= 1.2.0 ", ""},
		{"nightly", ">=0", fault.ConfigNotFound},
		{"2.0.0-rc.1", ">=2", fault.ConfigNotFound},
		{"1.0.0", "=>1", fault.ConfigInvalidValue},
		{"1.0.0", "latest", fault.ConfigInvalidValue},
	} {
		if err := meets(test.version, test.constraint); (err == nil) != (test.want == "") || err != nil && !fault.Is(err, test.want) {
			t.Errorf("%+v gives %v", test, err)
		}
	}
}
