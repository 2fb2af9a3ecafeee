package notify

import (
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func TestTroubleComesFirst(t *testing.T) {
	sent := messageOf(Run{Title: "Deploy of shop", Sites: []Site{
		{"east", Success, "shop 1.2.0"}, {"south", Skipped, ""}, {"west", Failure, "the health check\nanswered 500"},
	}})
	want := "Deploy of shop FAILED: 1 failed, 1 skipped, 1 succeeded.\nwest: failed, the health check answered 500\nsouth: skipped\neast: ok, shop 1.2.0"
	if sent.Text != want || sent.Content != want || sent.Outcome != Failure {
		t.Errorf("sent %+v", sent)
	}
}

func TestWhatASiteSaysStaysTextAndFitsAChat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pieces := rapid.SliceOfN(rapid.SampledFrom([]string{"<!channel>", "@everyone", "[a](b)", "é", "\n", strings.Repeat("@", 200)}), 0, 6)
		run := Run{Title: "Deploy"}
		for range rapid.IntRange(1, 300).Draw(t, "sites") {
			run.Sites = append(run.Sites, Site{"site", Failure, strings.Join(pieces.Draw(t, "detail"), "")})
		}
		sent := messageOf(run)
		live := strings.Contains(sent.Text, "<") || strings.Contains(sent.Content, "@e") || strings.Contains(sent.Content, "](")
		if live || utf8.RuneCountInString(sent.Content) > 2000 || len(sent.Projects) != len(run.Sites) {
			t.Fatalf("sent %q", sent.Content)
		}
	})
}
