package changelog_test

import (
	"strings"
	"testing"
	"time"

	"homeboy/domain/changelog"
)

func draft(version, previous string, commits ...changelog.Commit) changelog.Draft {
	return changelog.Draft{
		Release:  changelog.Release{Version: version, Day: time.Date(2025, 3, 2, 0, 0, 0, 0, time.UTC)},
		Previous: previous,
		Commits: func(written []string, _ int) []changelog.Commit {
			if len(written) > 0 {
				return nil
			}
			return commits
		},
	}
}

// sides reads a text in which «new» is what a release adds, and ‹old› what it takes away.
func sides(marked string) (before, after string) {
	side := func(open, end, keptOpen, keptEnd string) string {
		text := strings.NewReplacer(keptOpen, "", keptEnd, "").Replace(marked)
		for strings.Contains(text, open) {
			head, rest, _ := strings.Cut(text, open)
			_, tail, _ := strings.Cut(rest, end)
			text = head + tail
		}
		return text
	}
	return side("«", "»", "‹", "›"), side("‹", "›", "«", "»")
}

func TestAReleaseFollowsTheFile(t *testing.T) {
	for name, marked := range map[string]string{
		"top level":     "«# v1.3.0\n\n## Bugfixes\n\n- New\n\n»# v1.2.0\n\n## Bugfixes\n\n- A\n\n# v1.1.0\n\n- B\n",
		"readme":        "=== Shop ===\n== FAQ ==\n= Is 1.0 safe? =\n== Changelog ==\n\n«= 1.3.0 =\n* Fix - New\n\n»= 1.2.0 =\n* Fix - A\n\n== Upgrade Notice ==\n\n= 1.3.0 =\nSoon\n",
		"empty readme":  "=== Shop ===\n\n== Changelog ==\n«\n= 1.3.0 =\n* New\n»\n== Upgrade Notice ==\n= 1.2.0 =\n",
		"other parts":   "== Changelog ==\n«\n= 1.3.0 =\n* New\n»\n== Development ==\n* Run make\n",
		"shouted types": "== Changelog ==\n«= 1.3.0 - 2025-03-02 =\n* FIXED: New\n\n»= 1.2.0 - 2024-01-02 =\n* ENHANCEMENT: A\n\n= 1.1 =\n* FEATURE: B\n",
		"bold":          "«**1.3.0** (March 2nd, 2025)\n\n+ New\n\n»**1.2.0** (June 11th, 2024)\n\n+ A\n",
		"plain":         "Shop\n\n«Version 1.3.0 (02/03/2025)\n  - New\n\n»Version 1.2.0 (01/02/2024)\n  - A\n\nVersion 1.1.0 (25/12/2023)\n  - B\n",
		"date first":    "*** Shop ***\n\n«2025.03.02 - version 1.3.0\n* New\n\n»2024.01.02 - version 1.2.0\n* A\n",
		"bullets":       "# Changelog\n\n«* 1.3.0\n  * New\n»* 1.2.0\n  * A\n* 1.1.0\n  * B\n",
		"named":         "# Shop log\n\n«## Shop v1.3.0\n\n* New\n\n»## Shop v1.2.0\n\n* A\n\n### Moving to 2.0\n\n## Shop v1.1.0\n\n* B\n",
		"one remark":    "«## 1.3.0 (2 Mar 2025)\n- New\n\n»## 1.2.0 (4 May 2024) [YANKED]\n- A\n\n## 1.1.0 (3 Jan 2024)\n- B\n",
		"all remarks":   "«## 1.3.0 (2025-03-02)\n- New\n\n»## 1.2.0 \"Otter\" (2024-05-04)\n- A\n",
		"overlined":     "«.. _v1-3-0:\n\n===================\n1.3.0 (2025-03-02)\n===================\n\n- New\n\n».. _v1-2-0:\n\n===================\n1.2.0 (2024-01-02)\n===================\n\n- A\n",
		"fitted rule":   "«1.3.0\n~~~~~\n\n-   New\n\n»1.2\n~~~\n\n-   A\n",
		"date below":    "Version 1.3.0\n-------------\n\n‹Unreleased›«Released 2025-03-02»\n\n- Own\n\nVersion 1.2.0\n-------------\n\nReleased 2024-01-02\n\n- A\n",
		"undated":       "## 1.3.0« - 2025-03-02»\n\n- Own\n\n## 1.2.0 - 2024-01-02\n\n- A\n",
		"stand-in":      "= 1.3.0 - ‹2025-xx-xx›«2025-03-02» =\n* Own\n\n= 1.2.0 - 2024-01-02 =\n* A\n",
		"written ahead": "= 1.3.0 =\n* Own\n\n= 1.2.0 =\n* A\n",
		"decorated":     "‹Unreleased / 2025\n=================›«1.3.0 / 2025-03-02\n==================»\n\n  * Own\n\n1.2.0 / 2024-01-02\n==================\n\n  * A\n",
		"x.x.x":         "### ‹x.x.x›«1.3.0»\n* Own\n\n### 1.2.0\n* A\n",
		"template":      "dev\n---\n\n- Nothing yet\n\n«1.3.0\n-----\n\n- New\n\n»1.2.0\n-----\n\n- A\n",
		"empty types":   "## ‹Upcoming release›«1.3.0»\n\n‹### Added\n\n›### Fixed\n\n- Own\n‹\n### Other\n›\n## 1.2.0\n\n- A\n",
		"bold template": "## [Unreleased]\n\n** Enhancements **\n\n  -\n\n** Fixes **\n\n  -\n\n«## 1.3.0\n\n** Fixes **\n\n  - New\n\n»## 1.2.0\n\n** Fixes **\n\n  - A\n",
		"used template": "## Unreleased\n\n### Fixed\n\n-\n«\n## 1.3.0\n\n### Fixed\n\n»- Own\n\n## 1.2.0\n\n### Fixed\n\n- A\n",
		"narrow title":  "«## 1.3.0\n\n### Fixed\n\n- New\n\n»## 1.2.0\n\n### Translation fixes\n\n- A\n",
		"narrow prefix": "«= 1.3.0 =\n* **Fixed:** New\n\n»= 1.2.0 =\n* **Template Fixes:** A\n",
		"oldest first":  "# Log\n\n## 1.1.0\n\n- A\n\n## 1.2.0\n\n- B\n«\n## 1.3.0\n\n- New\n»",
		"ruled":         "«## 1.3.0\n\n- New\n\n---\n\n»## 1.2.0\n\n- A\n\n---\n\n## 1.1.0\n\n- B\n",
		"definitions": "## [Unreleased]\n\n«## [1.3.0] - 2025-03-02\n\n»- Own\n\n## [1.2.0] - 2024-01-02\n\n- A\n\n" +
			"[Unreleased]: https://x.test/compare/v‹1.2.0›«1.3.0»...HEAD\n«[1.3.0]: https://x.test/compare/v1.2.0...v1.3.0\n»[1.2.0]: https://x.test/releases/tag/v1.2.0\n",
		"inline links": "«# [1.3.0](https://x.test/compare/v1.2.1...v1.3.0) (2025-03-02)\n\n### Bug Fixes\n\n* New\n\n»" +
			"## [1.2.1](https://x.test/compare/v1.2.0...v1.2.1) (2024-02-02)\n\n### Bug Fixes\n\n* A\n\n# [1.2.0](https://x.test/compare/v1.1.0...v1.2.0) (2024-01-02)\n\n### Features\n\n* B\n",
	} {
		for _, ending := range []string{"\n", "\r\n"} {
			before, after := sides(strings.ReplaceAll(marked, "\n", ending))
			log := changelog.Changelog{Document: parse(before)}
			written, err := draft("1.3.0", "1.2.1", changelog.Commit{Type: changelog.Fixed, Text: "New"}).Write([]changelog.Changelog{log.At("1.2.1")})
			if err != nil {
				t.Errorf("%s: %v", name, err)
			} else if written[0].Text() != after {
				t.Errorf("%s:\n got %q\nwant %q", name, written[0].Text(), after)
			}
		}
	}
}

func TestVersionsOfEveryFormAreRead(t *testing.T) {
	for title, want := range map[string]string{
		"1.6": "1.6", "2.1.0.3 - 2024-01-02": "2.1.0.3", "2024.01.05": "2024.01.05", "2024.01.05 (2024-01-06)": "2024.01.05",
		"v1.0.0rc1": "1.0.0rc1", "1.2.3-2024-01-02": "1.2.3", "1.2.3 - 05.06.24": "1.2.3", "1.2.3 January 2024": "1.2.3", "2.1.x": "", "2024-01-02": "",
	} {
		if release, _ := parse("## " + title + "\n").LatestRelease(); release.Version != want {
			t.Errorf("%q is of the version %q", title, release.Version)
		}
	}
}

func TestASectionForALaterVersionIsNotTaken(t *testing.T) {
	log := changelog.Changelog{Document: parse("## 2.0.0 (unreleased)\n- Own\n## 1.2.0\n- A\n")}
	if _, err := draft("1.3.0", "1.2.0").Write([]changelog.Changelog{log}); err == nil || !strings.Contains(err.Error(), "2.0.0") {
		t.Errorf("the error is %v", err)
	}
}

func TestWhatIsSaidIsAnEntry(t *testing.T) {
	for _, text := range []string{"WIP", "todo", "TBD", "none", "Unreleased", "1.2.3", "2024-01-02", "..."} {
		for _, before := range []string{"", "## 1.2.0\n\n- A\n", "## Unreleased\n\n- Nothing yet\n\n## 1.2.0\n\n### Fixed\n\n- A\n"} {
			written, err := draft("1.3.0", "1.2.0", changelog.Commit{Type: changelog.Fixed, Text: text}).Write([]changelog.Changelog{{Document: parse(before)}})
			if err != nil || !strings.HasSuffix(written[0].Notes(), "- "+text) {
				t.Errorf("the commit %q in %q: %v", text, before, err)
			}
			added, _, err := parse(before).Add("", text)
			if pending := parse(added.Text()).Pending(); err != nil || len(pending) != 1 || strings.Trim(pending[0], `"`) != text {
				t.Errorf("adding %q gives %q, %v", text, added.Text(), err)
			}
		}
	}
}

func TestAnAutomaticBumpAddsToASectionForItsVersion(t *testing.T) {
	for automatic, want := range map[bool]string{true: "- Own\n- New", false: "- Own"} {
		release := draft("1.3.0", "1.3.0.dev")
		release.Automatic, release.Commits = automatic, func([]string, int) []changelog.Commit { return []changelog.Commit{{Text: "New"}} }
		written, err := release.Write([]changelog.Changelog{{Document: parse("## 1.3.0 (unreleased)\n- Own\n## 1.2.0\n- A\n")}})
		if err != nil || written[0].Notes() != want {
			t.Errorf("automatic %v: %v, %v", automatic, written, err)
		}
	}
}

func TestTitlesStayText(t *testing.T) {
	notes, err := draft("1.3.0", "1.2.0", changelog.Commit{Type: changelog.Fixed, Text: "close <details> and `<b>` if a < b <!--"}).Notes()
	if want := "### Fixed\n\n- close &lt;details> and `<b>` if a < b &lt;!--"; err != nil || notes != want {
		t.Errorf("the notes are %q, %v", notes, err)
	}
}

func TestAFileOfNoKnownStyleIsRefused(t *testing.T) {
	log := changelog.Changelog{Location: changelog.Location{File: "CHANGES"}, Document: parse("In the spring we made 1.2.0, with carts.\n")}
	if _, err := draft("1.3.0", "1.2.0", changelog.Commit{Text: "New"}).Write([]changelog.Changelog{log}); err == nil || !strings.Contains(err.Error(), "could not tell") {
		t.Errorf("the error is %v", err)
	}
}
