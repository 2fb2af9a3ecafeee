package changes

import (
	"fmt"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"homeboy/ports"
)

func TestCategories(t *testing.T) {
	for _, test := range []struct {
		subject, body string
		want          Category
	}{
		{"feat(api/v2)!: x", "f(g(1))", Breaking},
		{"FIX(a(b)): x", "", Fix},
		{"docs: x", "Why.\n\nBREAKING-CHANGE: gone", Breaking},
		{"chore: a non-breaking change", "not a BREAKING CHANGE", Chore},
		{"BREAKING CHANGE: gone", "", Breaking},
		{"fix: avoid a BREAKING CHANGE", "BREAKING CHANGE is avoided.\nBreaking change: not here", Fix},
		{"fix: x", "BREAKING CHANGE: None.\n\nBREAKING CHANGES:\n\n- N/A", Fix},
		{"fix: x", "BREAKING CHANGE:\r\nno more PHP 7", Breaking},
		{"docs: x", "```\nBREAKING CHANGE: an example\n```\n    BREAKING CHANGE: a quote", Docs},
		{"Gift cards (#12)", "* fix: typo\n\n* feat: cards", Feature},
		{"fix: cards (#12)", "* feat: cards\n\n* docs: cards", Fix},
		{"Cards (#12)", "* feat!: new API\n\n* wip", Breaking},
		{"Cards (#12)", "* feat!: new API\n\n* Revert \"feat!: new API\"\n\n* fix: typo", Fix},
		{squashTitle, "commit a\nDate:   today\n\n    feat: cards\n\n    fix!: only prose", Feature},
		{squashTitle, "commit a\nDate:   today\n\n    fix: x\n\n    BREAKING CHANGE: gone", Breaking},
		{"merge branch 'feat!: x'", "", Merge},
		{"feature flags", "", Other},
		{"", "", Other},
	} {
		if got := categorize(ports.GitCommit{Subject: test.subject, Body: test.body}); got != test.want {
			t.Errorf("%q, %q is %s, want %s", test.subject, test.body, got, test.want)
		}
	}
}

func TestAMergeHasTwoParents(t *testing.T) {
	commits := Classify([]ports.GitCommit{
		{Subject: "feat!: sync", Parents: []string{"a", "b"}}, {Subject: "Merge branch 'cards'", Parents: []string{"a"}},
	})
	if commits[0].Category != Merge || commits[1].Category != Other {
		t.Errorf("got %v", commits)
	}
}

func TestASquashThatHoldsARevertStays(t *testing.T) {
	kept := withoutReverted([]ports.GitCommit{
		{Hash: "b", Subject: "fix: totals (#2)", Body: "* Revert \"feat: x\"\n\nThis reverts commit aaaaaaa.\n\n* fix: totals"},
		{Hash: "aaaaaaa", Subject: "feat: x"},
	})
	if len(kept) != 1 || kept[0].Hash != "b" {
		t.Errorf("kept %v", kept)
	}
}

func TestAMarkedCommitIsBreakingWhateverElseItHolds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		subject := rapid.StringMatching(`[a-zA-Z]{1,8}(\([^:\n]*\))?!: `).Draw(t, "label") + "x" + rapid.String().Draw(t, "text")
		log := []ports.GitCommit{{Hash: "a", Subject: subject, Body: rapid.String().Draw(t, "body")}}
		if got := (Unreleased{Commits: Classify(withoutReverted(log))}).Bump("1.0.0", false); got != "major" {
			t.Fatalf("%q gives %q", subject, got)
		}
	})
}

func TestNoReleasableCommitLacksANote(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		subject := rapid.OneOf(rapid.String(), rapid.StringMatching(`(feat|fix)?[():! #1]*`)).Draw(t, "subject")
		commits := Classify(withoutReverted([]ports.GitCommit{{Subject: subject, Body: rapid.String().Draw(t, "body")}}))
		if notes := (Unreleased{Commits: commits}).Notes(nil, true); len(notes) != 1 || notes[0].Text == "" {
			t.Fatalf("%q gives %v", subject, notes)
		}
	})
}

func TestAChainOfRevertsLeavesTheFeatureOrNothing(t *testing.T) {
	log := []ports.GitCommit{{Hash: "aaaaaa0", Subject: "feat: x"}}
	for reverts := 1; reverts <= 5; reverts++ {
		log = append([]ports.GitCommit{{Hash: fmt.Sprint("aaaaaa", reverts), Subject: "Revert", Body: "This reverts commit " + log[0].Hash + "."}}, log...)
		if kept := withoutReverted(log); len(kept) != 1-reverts%2 || len(kept) == 1 && kept[0].Subject != "feat: x" {
			t.Errorf("%d reverts leave %v", reverts, kept)
		}
	}
	if kept := withoutReverted(log[:1]); len(kept) != 1 {
		t.Error("the revert of a released commit is dropped")
	}
}

func TestARevertedMergeTakesItsBranchAlong(t *testing.T) {
	kept := withoutReverted([]ports.GitCommit{
		{Hash: "e", Body: "This reverts commit ddddddd, reversing\nchanges made to b.", Parents: []string{"ddddddd"}},
		{Hash: "ddddddd", Parents: []string{"b", "c"}},
		{Hash: "c", Parents: []string{"a"}},
		{Hash: "b", Parents: []string{"a"}},
		{Hash: "a"},
	})
	if len(kept) != 2 || kept[0].Hash != "b" || kept[1].Hash != "a" {
		t.Errorf("kept %v", kept)
	}
}

func TestBotsAreNotesOnlyAlone(t *testing.T) {
	for _, title := range []string{"Bump qs from 6.1 to 6.2 (#3)", "Bump the npm group with 2 updates", "[pre-commit.ci] autoupdate", "fix(deps): update dependency qs to v7"} {
		both := Unreleased{Commits: Classify([]ports.GitCommit{{Subject: title}, {Subject: "Bump the limit from 5 to 9"}})}
		alone := Unreleased{Commits: both.Commits[:1]}
		if len(both.Notes(nil, true)) != 1 || len(alone.Notes([]string{"Own"}, true)) != 0 || len(alone.Notes(nil, true)) != 1 {
			t.Errorf("%q gives %v", title, both.Notes(nil, true))
		}
	}
}

func TestNotesAndBumps(t *testing.T) {
	all := Unreleased{Commits: Classify([]ports.GitCommit{
		{Subject: "feat(cart)!: drop v1 (#12)"}, {Subject: "fix: round totals"}, {Subject: "feat: art"}, {Subject: "chore: tidy"},
	})}
	written := []string{"Round totals, in the cart."}
	if got, want := all.Notes(written, true), []Note{{"changed", "drop v1"}, {"added", "art"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
	if got := all.Notes(written, false); got != nil {
		t.Errorf("a chosen bump adds %v", got)
	}
	chores := Unreleased{Commits: all.Commits[3:]}
	if got := chores.Notes(nil, false); len(got) != 1 || got[0].Text != "Internal improvements" || chores.Bump("1.0.0", true) != "" {
		t.Errorf("chores give %v", got)
	}
	if all.Bump("0.9.0", false) != "minor" || all.Bump("0.9.0", true) != "major" {
		t.Error("below 1.0.0, only --major gives major")
	}
}
