package target

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func joined(parts []string, separator string, most int) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(parts), 1, most), func(drawn []string) string { return strings.Join(drawn, separator) })
}

func TestAnswersSurviveAnyChunking(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		contents := rapid.SliceOfN(joined([]string{"", "\n", "end\n", "\nMAR", "x"}, "", 4), 1, 4).Draw(r, "contents")
		var stream string
		for _, content := range contents {
			stream += "\nMARK text\n" + content + "\nMARK end\n"
		}
		var got []string
		reader := answerReader{opening: "\nMARK ", deliver: func(next answer) { got = append(got, next.text("text")) }}
		for chunk := range slices.Chunk([]byte(stream), rapid.IntRange(1, 30).Draw(r, "chunk")) {
			_, _ = reader.Write(chunk)
		}
		if !slices.Equal(got, contents) {
			r.Fatalf("got %q", got)
		}
	})
}

func TestPruningKeepsGoodAndPinnedReleases(t *testing.T) {
	var history History
	for i, outcome := range []Outcome{Adopted, Deployed, Deployed, Failed, RolledBack, Deployed, Deployed} {
		history = append(history, Release{Number: i + 1, Turn: i + 1, Outcome: outcome, Kept: i < 6, Pinned: outcome == Adopted})
	}
	if pruned, forgotten := history.surplus("", 2); !slices.Equal(pruned, []int{4, 2}) || len(forgotten) > 0 {
		t.Errorf("pruned %v, and forgot %v", pruned, forgotten)
	}
}

func TestTheWayBackStartsWithTheReleaseThatWasReplaced(t *testing.T) {
	// The third was left for the first, and then came the fourth.
	history := History{
		{Number: 1, Turn: 4, Outcome: Deployed, Kept: true},
		{Number: 2, Turn: 2, Outcome: Deployed, Kept: true, Replaced: 1},
		{Number: 3, Turn: 3, Outcome: RolledBack, Kept: true, Replaced: 2},
		{Number: 4, Turn: 5, Outcome: Deployed, Replaced: 1},
	}
	previous, _ := history.Previous("")
	if pruned, _ := history.surplus("", 1); previous.Number != 1 || !slices.Equal(pruned, []int{2}) {
		t.Errorf("a rollback goes to %d, and %v are pruned", previous.Number, pruned)
	}
}
