package markdown

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestSetSectionKeepsTheRest(t *testing.T) {
	got := SetSection("```\r\n## A\r\n```\r\n## A\r\nold\r\n### Sub\r\n```\r\n# code\r\n```\r\n# B\r\nkept", "## A", "new")
	if want := "```\r\n## A\r\n```\r\n## A\r\n\r\nnew\r\n\r\n# B\r\nkept"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSetSectionTwiceChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines := rapid.SliceOf(rapid.SampledFrom([]string{"", "text", "# A", "## A", "## B", "### A", "```\n## A\n```"})).Draw(t, "lines")
		once := SetSection(strings.Join(lines, "\n"), "## A", "new")
		if twice := SetSection(once, "## A", "new"); twice != once || !strings.Contains(once, "## A\n\nnew\n") {
			t.Fatalf("once %q, twice %q", once, twice)
		}
	})
}
