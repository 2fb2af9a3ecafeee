package tool

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/shell"
)

func TestSplittingUndoesQuoting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfN(rapid.StringOf(rapid.RuneFrom([]rune("a é'\"\\$`;#\n\t"))), 2, 5).Draw(t, "words")
		doubled := ""
		for _, word := range words {
			doubled += ` "` + shell.InDoubleQuotes(word) + `"`
		}
		for _, line := range []string{shell.Join(words...), doubled} {
			if got, err := splitLone([]string{line}); err != nil || !slices.Equal(got, words) {
				t.Fatalf("%q gave %q, %v", line, got, err)
			}
		}
	})
}

func TestSplittingExpandsNothingAndRefusesAnOpenQuote(t *testing.T) {
	if got, err := splitLone([]string{`a; $HOME b\ c *`}); err != nil || !slices.Equal(got, []string{"a;", "$HOME", "b c", "*"}) {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := splitLone([]string{`say 'hello`}); err == nil {
		t.Errorf("got %q", got)
	}
}
