package publish

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestRemotes(t *testing.T) {
	for remote, want := range map[string]repository{
		"git@github.com:acme/widget.git":               {publicHost, "acme/widget"},
		"https://me:pass@GitHub.com/acme/widget.js/":   {publicHost, "acme/widget.js"},
		"ssh://git@ssh.github.com:443/acme/widget.git": {publicHost, "acme/widget"},
		"https://git.example.com/acme/.github":         {"git.example.com", "acme/.github"},
		"/srv/widget.git":                              {},
		"file:///srv/widget.git":                       {},
		"https://github.com/acme":                      {},
		"https://github.com/acme/..":                   {},
	} {
		if got, ok := parseRemote(remote); got != want || ok != (want.name != "") {
			t.Errorf("%s: got %v, %v", remote, got, ok)
		}
	}
	if address, err := (repository{"git.example.com", "acme/widget"}).apiURL(""); err == nil {
		t.Errorf("another host's token would go to %s", address)
	}
}

func TestVersionsInTheTagsOfASeries(t *testing.T) {
	for _, c := range []struct{ tag, version, other, want string }{
		{"v1.4.1", "1.4.1", "2.0.0", "2.0.0"},
		{"1.6", "1.6", "V2.1.0.3", "2.1.0.3"},
		{"2024.01.05", "2024.01.05", "2024.02.01", "2024.02.01"},
		{"forms@1.0.1", "1.0.1", "forms@2.0.0", "2.0.0"},
		{"shop-v1.0.1", "1.0.1", "shop-2.0.0", "2.0.0"},
		{"forms@1.0.1", "1.0.1", "v2.0.0", ""},
		{"forms-1.0.1", "1.0.1", "forms-pro-2.0.0", ""},
		{"v1.0.1", "1.0.1", "forms@2.0.0", ""},
		{"v1.0.1", "1.0.1", "nightly", ""},
	} {
		if got := seriesOf(c.tag, c.version).versionIn(c.other); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestATapIsNeverTakenBack(t *testing.T) {
	for formula, want := range map[string]string{
		`version "1.4.1.2"`: "1.4.1.2",
		`version "1.4"`:     "",
		`  url "https://example.test/a/b/releases/download/v1.10.0/b.tgz"`: "1.10.0",
		`  url "https://example.test/a/b/archive/refs/tags/v2.0.0.tar.gz"`: "2.0.0",
		`  url "https://example.test/a/b/archive/v1.4.0.zip"`:              "",
		"": "",
	} {
		if got := newerVersion([]byte(formula), release{Tag: "v1.4.1", Version: "1.4.1"}); got != want {
			t.Errorf("%s: got %q", formula, got)
		}
	}
}

func TestNotesGoBelowWhatAPersonWrote(t *testing.T) {
	long := strings.Repeat("é", maxNotes-100)
	for _, c := range [][3]string{
		{"", "- A", "- A"},
		{"Back up.", "", "Back up."},
		{"Back up.", "- A", "Back up.\n\n- A"},
		{"- Able", "- A", "- Able\n\n- A"},
		{"Hello\r\n- A\r\n- B", "- A\n- B", "Hello\r\n- A\r\n- B"},
		{long, strings.Repeat("x", 200), long + "\n\n" + strings.Repeat("x", 69) + "\n\nThe changelog has the rest."},
	} {
		if got := joinNotes(c[0], c[1]); got != c[2] {
			t.Errorf("%.20q and %.20q give %.60q", c[0], c[1], got)
		}
	}
}

func TestAssetNamesAreOnesThatGitHubKeeps(t *testing.T) {
	kept := regexp.MustCompile(`^([\w+-]+(\.[\w+-]+)*)?$`)
	rapid.Check(t, func(t *rapid.T) {
		if name := assetName(rapid.String().Draw(t, "path")); !kept.MatchString(name) || assetName(name) != name {
			t.Fatalf("got %q", name)
		}
	})
}

func TestRubyStringsStayText(t *testing.T) {
	literal := regexp.MustCompile(`^"([^"\\#\n]|\\["\\#nr])*"$`)
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("a#{}$@\\\"\n\ré"))).Draw(t, "text")
		quoted := rubyString(text)
		back, err := strconv.Unquote(strings.ReplaceAll(quoted, `\#`, "#"))
		if !literal.MatchString(quoted) || err != nil || back != text {
			t.Fatalf("got %s", quoted)
		}
	})
}
