package slug_test

import (
	"regexp"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/slug"
)

func TestOf(t *testing.T) {
	for name, want := range map[string]string{
		"Big Cart_7":   "big-cart-7",
		"--a \t_-b--":  "a-b",
		"shop.example": "shopexample",
		"a - & - b":    "a-b",
		"Café Ünï":     "caf-n",
		"\u212Aelvin":  "elvin",
		"日本":           "",
	} {
		if got := slug.Of(name); got != want {
			t.Errorf("Of(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestASlugIsWellFormedAndItsOwnSlug(t *testing.T) {
	wellFormed := regexp.MustCompile(`^([a-z0-9]+(-[a-z0-9]+)*)?$`)
	names := rapid.OneOf(rapid.String(), rapid.StringMatching(`[a-cA-C1 _.é-]*`))
	rapid.Check(t, func(t *rapid.T) {
		if got := slug.Of(names.Draw(t, "name")); !wellFormed.MatchString(got) || slug.Of(got) != got {
			t.Fatalf("got %q", got)
		}
	})
}
