package changelog_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/changelog"
)

const sample = `# Changelog
- Not in a section

## [unreleased](https://example.test/compare/v1.2.0...HEAD)
### Added
- Carts
  - nested
~~~
## 9.9.9
- code
~~~
* Wish lists

## Notes

## [1.2.0-rc.1] - 2024-01-02
- First
`

func TestParse(t *testing.T) {
	for _, text := range []string{sample, strings.ReplaceAll(sample, "\n", "\r\n")} {
		document := changelog.Parse(text, []string{"Unreleased"})
		if got := document.Pending(); !slices.Equal(got, []string{"Carts", "Wish lists"}) {
			t.Errorf("pending entries are %q", got)
		}
		release, _ := document.LatestRelease()
		if release.Version != "1.2.0-rc.1" || release.Date != "2024-01-02" || release.Entries[0].Text != "First" || release.Entries[0].Line != 16 {
			t.Errorf("the latest release is %+v", release)
		}
	}
}

func TestSectionsTileTheTextThatTheyKeep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pieces := rapid.SampledFrom([]string{"## ", "### ", "- ", "  ", "```", "\n", "\r\n", "1.2.3", "Next", "[", "]("})
		text := strings.Join(rapid.SliceOf(pieces).Draw(t, "pieces"), "")
		document := changelog.Parse(text, []string{"Next"})
		if strings.Join(document.Lines, "") != text {
			t.Fatalf("the lines are %q", document.Lines)
		}
		end := len(document.Lines)
		for _, section := range slices.Backward(document.Sections) {
			if section.End != end {
				t.Fatalf("%+v does not end at %d", section, end)
			}
			end = section.Start
		}
	})
}
