package phrase_test

import (
	"strings"
	"testing"

	"homeboy/domain/phrase"
)

func TestFirstFewCountsWhatItLeavesOut(t *testing.T) {
	t.Parallel()
	for names, want := range map[string]string{"": "", "a b c d e": "a, b, c, d, e", "a b c d e f g": "a, b, c, d, e and 2 more"} {
		if got := phrase.FirstFew(strings.Fields(names)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOnlyOneIsSingular(t *testing.T) {
	t.Parallel()
	for number, want := range []string{"0 rows", "1 row", "2 rows"} {
		if got := phrase.Count(number, "row", "rows"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
