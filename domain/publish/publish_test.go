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
