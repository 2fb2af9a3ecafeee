package changelog_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"homeboy/domain/changelog"
)

func parse(text string) changelog.Document { return changelog.Parse(text, []string{"Unreleased"}) }

func TestAddFindsItsPlace(t *testing.T) {
	for _, test := range []struct {
		kind          changelog.Type
		before, after string
	}{
		{"", "", "# Changelog\n\n## Unreleased\n\n- New\n"},
		{"", "## Unreleased\r\n- A", "## Unreleased\r\n- A\r\n- New"},
		{"", "## Unreleased\n- A\n  - B\n\n  ```\n## x\n  ```\n\nBye\n", "## Unreleased\n- A\n  - B\n\n  ```\n## x\n  ```\n- New\n\nBye\n"},
		{"", "```\n## Unreleased\n```\n## 1.0.0\n", "```\n## Unreleased\n```\n\n## Unreleased\n\n- New\n\n## 1.0.0\n"},
		{changelog.Added, "## [Unreleased]\n### Fixed\n- A\n", "## [Unreleased]\n\n### Added\n\n- New\n\n### Fixed\n- A\n"},
		{changelog.Docs, "## [Unreleased]\n- A\n\n[Unreleased]: x\n", "## [Unreleased]\n- A\n\n### Docs\n\n- New\n\n[Unreleased]: x\n"},
	} {
		if got, _, err := parse(test.before).Add(test.kind, "New"); err != nil || got.Text() != test.after {
			t.Errorf("%q became %q, %v", test.before, got.Text(), err)
		}
	}
	if _, _, err := parse("# Log\n```\n").Add("", "New"); err == nil {
		t.Error("an entry went into an open block of code")
	}
}

func TestFinalNotesCoverThePrereleases(t *testing.T) {
	log := parse("## [1.1.0-rc.2]\n### Fixed\n- B\n## [1.1.0-rc.1]\n### Added\n- A\n  more\n## [1.0.0]\n- Old\n")
	final, _, err := log.WithPrereleases().Finalize("1.1.0", time.Time{})
	if want := "### Added\n- A\n  more\n\n### Fixed\n- B"; err != nil || final.Notes() != want {
		t.Errorf("the notes are %q, %v", final.Notes(), err)
	}
}

func TestEditsKeepEveryOtherByte(t *testing.T) {
	pieces := []string{
		"", "# Log", "## Unreleased", "## [1.0.0] - 2024-01-02", "### Fixed\n- fixed", "### Notes", "- caf\xe9", "* é  ", "  - nested", "prose",
		"```\n## Unreleased\n- code\n```", "<!--\n## 9.0.0\n-->", "[home]: https://example.test",
	}
	rapid.Check(t, func(t *rapid.T) {
		ending := rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "ending")
		lines := rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 12).Draw(t, "lines")
		text := strings.ReplaceAll("Title\n"+strings.Join(lines, "\n"), "\n", ending)
		kind := changelog.Type(rapid.SampledFrom(append(changelog.TypeNames(), "")).Draw(t, "type"))
		added, count, err := parse(text).Add(kind, "New", "New")
		if err != nil || count != 1 || len(added.Pending()) != len(parse(text).Pending())+1 {
			t.Fatalf("added %d to give %q: %v", count, added.Text(), err)
		}
		if !onlyGains(text, added.Text()) || strings.HasSuffix(text, ending) != strings.HasSuffix(added.Text(), ending) ||
			strings.ContainsAny(strings.ReplaceAll(added.Text(), ending, ""), "\r\n") {
			t.Fatalf("%q became %q", text, added.Text())
		}
		next, _ := added.Next()
		final, _, err := added.Finalize("2.0.0", time.Date(2025, 3, 4, 0, 0, 0, 0, time.UTC))
		head, tail := strings.Join(added.Lines[:next.Start], "")+"## [2.0.0] - 2025-03-04"+ending, strings.Join(added.Lines[next.Start+1:], "")
		if err != nil || !slices.Contains([]string{head + tail, head + ending + tail}, final.Text()) {
			t.Fatalf("%q was finalized as %q: %v", added.Text(), final.Text(), err)
		}
	})
}

// onlyGains reports whether after is before with one run of bytes put in.
func onlyGains(before, after string) bool {
	same := 0
	for same < len(before) && before[same] == after[same] {
		same++
	}
	return strings.HasSuffix(after, before[same:])
}
