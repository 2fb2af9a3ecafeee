package installer

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/ports"
)

func TestAnAddressLosesOnlyItsCredentials(t *testing.T) {
	for source, want := range map[string]string{
		"https://example.test:8443/a/@b.git":    "https://example.test:8443/a/@b.git",
		"https://token@example.test/a.git":      "https://example.test/a.git",
		"https://example.test/a.git?token=abc":  "https://example.test/a.git",
		"ssh://git@example.test/a.git":          "ssh://git@example.test/a.git",
		"ssh://git:secret@example.test:2/a.git": "ssh://git@example.test:2/a.git",
		"git@example.test:team/a.git":           "git@example.test:team/a.git",
	} {
		if got := splitCredentials(source).public; got != want {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestNoPasswordSurvives(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		password := "Secret" + rapid.StringMatching(`[a-z0-9:/?#%=+]{0,8}|[a-z@]{0,8}`).Draw(t, "password")
		source := "https://me:" + password + "@example.test/kit.git"
		split := splitCredentials(source)
		said := split.censor(&ports.GitError{Args: []string{source}, Stderr: "cannot reach " + source + " with " + password}).Error()
		if split.public != "https://example.test/kit.git" || strings.Contains(said, "Secret") {
			t.Fatalf("%s gives %s and %s", source, split.public, said)
		}
	})
}
