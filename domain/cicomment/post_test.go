package cicomment

import (
	"context"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/ports"
)

// contested is one comment, which a parallel job overwrites once, just after us.
type contested struct {
	ports.GitHubComments
	body, rival string
}

func (*contested) Account(context.Context) (string, error) { return "", nil }

func (c *contested) List(context.Context) ([]ports.GitHubComment, error) {
	return []ports.GitHubComment{{ID: 1, Author: "app[bot]", ByBot: true, Body: c.body}}, nil
}

func (c *contested) Update(_ context.Context, _ int64, body string) error {
	if c.body = body; c.rival != "" {
		c.body, c.rival = c.rival, ""
	}
	return nil
}

func TestADroppedSectionIsWrittenAgain(t *testing.T) {
	comment := Comment{Key: "k", SectionKey: "lint", Section: "fresh"}
	held := &contested{
		body:  oldMarker + "\r\n<!-- homeboy-action-results:job -->\r\nold",
		rival: comment.render(sections{"lint": "stale", "test": "theirs"}),
	}
	if found, matches := parse(held.body, "any"); !matches || found["job"] != "old" {
		t.Errorf("the old comment gives %q, %v", found, matches)
	}
	err := Poster{Comments: held, AnyBot: true}.Post(t.Context(), comment)
	if found, _ := parse(held.body, "k"); err != nil || found["lint"] != "fresh" || found["test"] != "theirs" {
		t.Errorf("%v:\n%s", err, held.body)
	}
}

func TestEverySectionSurvivesUnderTheLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		all := sections{}
		for key, size := range rapid.MapOfN(rapid.StringOfN(rapid.RuneFrom([]rune("ab->:é")), 1, 6, -1), rapid.IntRange(0, 9000), 1, 8).Draw(t, "sizes") {
			all[markerSafe(key)] = strings.Repeat("- é finding\n", size) + "verdict"
		}
		body := Comment{Key: "k", CutNote: "cut"}.render(all)
		found, _ := parse(body, "k")
		for key := range all {
			if len(body) > maxBody || !strings.Contains(found[key], "verdict") {
				t.Fatalf("%d bytes, and %q is %.80q", len(body), key, found[key])
			}
		}
	})
}
