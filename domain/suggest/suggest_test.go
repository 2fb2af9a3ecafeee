package suggest_test

import (
	"slices"
	"testing"

	"homeboy/domain/suggest"
)

func TestNear(t *testing.T) {
	known := []string{"theme", "shop-eu", "shops", "shop", "shop-us", "x", "web"}
	for word, want := range map[string][]string{
		"SHOP":      {"shop", "shops", "shop-eu"},
		"tehme":     {"theme"},
		"wbe":       {"web"},
		"web-prod":  {"web"},
		"xylophone": nil,
		"ledger":    nil,
		"y":         nil,
		"":          nil,
	} {
		if got := suggest.Near(word, known); !slices.Equal(got, want) {
			t.Errorf("Near(%q) = %q, want %q", word, got, want)
		}
	}
}
