//go:build unix

package e2e_test

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// twoSitesLinkingWordPress is config made by hand, with no extension installed.
func twoSitesLinkingWordPress(t *testing.T) *sandbox {
	t.Helper()
	s := newSandbox(t, "filesystem")
	writeTree(t, s.Dir, tree{"hours.php": hoursHeader("1.0.0")})
	s.shell(s.Dir, "git init -q && git add . && git commit -qm 'Add it'")
	s.exits(0, "server", "create", "here", "--host", "localhost", "--user", "me")
	s.exits(0, "component", "create", "--json", `{"id": "hours", "local_path": "`+s.Dir+`", "remote_path": "wp-content/plugins/hours",
		"version_targets": [{"file": "hours.php"}], "extensions": {"wordpress": {}}}`)
	for _, id := range []string{"a", "b"} {
		s.exits(0, "project", "create", "--json", `{"id": "`+id+`", "domain": "a.test", "server_id": "here", "base_path": "`+plainTempDir(t)+`", "component_ids": ["hours"]}`)
	}
	s.standIn("wp", `echo "wp $*"`)
	return s
}

// installEarlierWordPress leaves what a release with no proof would have.
func installEarlierWordPress(s *sandbox) (dir string) {
	const manifest = `{"name": "WordPress", "version": "1.0.0", "build": {"artifact_pattern": "hours.php"}}`
	dir = filepath.Join(s.ConfigDir, "extensions", "wordpress")
	writeTree(s.t, dir, tree{
		"wordpress.json":        manifest,
		".homeboy-install.json": fmt.Sprintf(`{"format": 1, "bundled": "wordpress", "files": {"wordpress.json": "%x"}}`, sha256.Sum256([]byte(manifest))),
	})
	return dir
}

func wantProof(t *testing.T, s *sandbox) {
	t.Helper()
	if got := s.exits(0, "deploy", "hours", "--shared"); !strings.Contains(got.Stdout, `"proof"`) || strings.Contains(got.Stderr, "out of date") {
		t.Errorf("this release's extension was not used:\n%s%s", got.Stdout, got.Stderr)
	}
}

func TestALinkedBundledExtensionNeedsNoInstall(t *testing.T) {
	t.Parallel()
	s := twoSitesLinkingWordPress(t)
	wantText(t, s.exits(0, "version", "show", "hours").get("data"), "version", "1.0.0")
	wantText(t, s.exits(0, "wp", "a", "post", "list").get("data"), "stdout", "post list")
	s.shell(s.Home, "find . -name build.sh -path '*/wordpress/*' -print -delete | grep .") // As a cleaner of caches would.
	wantProof(t, s)
	wantFields(t, s.exits(0, "extension", "list").get("data"), map[string]string{"extensions.#": "0"})
	s.exits(2, "cargo", "hours", "build")
}

func TestAnUntouchedExtensionOfAnEarlierReleaseGivesWayToThisOnes(t *testing.T) {
	t.Parallel()
	s := twoSitesLinkingWordPress(t)
	dir := installEarlierWordPress(s)
	wantProof(t, s)
	wantFields(t, s.exits(0, "extension", "show", "wordpress").get("data"), map[string]string{"extension.path": dir})
	s.exits(0, "extension", "set", "wordpress", "--json", `{"author": "Me"}`)
	wantProof(t, s)
}

func TestAnEditedExtensionOfAnEarlierReleaseIsKeptWithOneWarning(t *testing.T) {
	t.Parallel()
	s := twoSitesLinkingWordPress(t)
	writeTree(t, installEarlierWordPress(s), tree{"scripts/mine.sh": "true"})
	got := s.exits(0, "deploy", "hours", "--shared")
	if strings.Count(got.Stderr, "out of date and lacks the proof") != 1 || !strings.Contains(got.Stderr, "homeboy extension update wordpress --force") {
		t.Errorf("it warned:\n%s", got.Stderr)
	}
	s.exits(0, "extension", "update", "wordpress", "--force")
	wantProof(t, s)
}
