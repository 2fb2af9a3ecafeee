//go:build unix

package e2e_test

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"homeboy/adapters/git"
	"homeboy/adapters/localfs"
	"homeboy/adapters/process"
	"homeboy/domain/jsondoc"
	"homeboy/domain/publish"
)

func (s *tagged) wantTapToSay(want string) {
	s.t.Helper()
	publisher := publish.Homebrew{Station: s.station(), Files: localfs.New(s.station()), Git: git.Publisher{Client: git.New(process.New(s.station()))}}
	response, err := publisher.Publish(s.t.Context(), jsondoc.NewObject(), s.payload(record{"tap_repo": "./tap.git"}))
	if got := fmt.Sprint(response, err); !strings.Contains(got, want) {
		s.t.Fatalf("got %s, want %s", got, want)
	}
}

func TestHomebrewFollowsATapThatMoves(t *testing.T) {
	t.Parallel()
	s := newTagged(t)
	s.shell(s.Dir, "git init -q --bare tap.git")
	writeTree(t, s.Dir, tree{"w-aarch64-apple-darwin.tar.gz": "mac", "w.tgz": "linux"})
	s.Artifacts = []record{{"path": "w-aarch64-apple-darwin.tar.gz"}, {"path": "w.tgz", "platform": "linux/amd64"}, {"path": "w-windows.zip"}}
	s.wantTapToSay(`"changed":true`)
	s.wantTapToSay(`"changed":false`)
	want := fmt.Sprintf(`class MyWidget < Formula
  homepage "%[1]s"
  version "1.0.0"

  on_linux do
    on_intel do
      url "%[1]s/releases/download/v1.0.0/w.tgz"
      sha256 "%[2]x"
    end
  end
  on_macos do
    on_arm do
      url "%[1]s/releases/download/v1.0.0/w-aarch64-apple-darwin.tar.gz"
      sha256 "%[3]x"
    end
  end

  def install
    bin.install "my-widget"
  end
end`, "https://git.invalid/acme/widget", sha256.Sum256([]byte("linux")), sha256.Sum256([]byte("mac")))
	if got := s.shell(s.Dir, "git -C tap.git show HEAD:Formula/my-widget.rb"); got != want {
		t.Errorf("the formula is\n%s", got)
	}

	// Someone else's commit lands while ours is being pushed.
	writeTree(t, s.Dir, tree{"my-widget.rb": "version '1.1.0'\n", "tap.git/hooks/pre-receive": executable + `#!/bin/sh
rm "$0"
unset GIT_QUARANTINE_PATH GIT_OBJECT_DIRECTORY GIT_ALTERNATE_OBJECT_DIRECTORIES
git update-ref HEAD "$(git commit-tree -p HEAD -m Theirs 'HEAD^{tree}')"
`})
	s.Version, s.Artifacts = "1.1.0", []record{{"path": "my-widget.rb"}}
	s.wantTapToSay(`"changed":true`)
	s.Version = "1.0.1"
	s.wantTapToSay("is newer")
	s.Version = "2.0.0-rc.1"
	s.wantTapToSay("is a prerelease")
	if got := s.shell(s.Dir, "git -C tap.git log --format=%s"); got != "my-widget 1.1.0\nTheirs\nmy-widget 1.0.0" {
		t.Errorf("the tap's commits are\n%s", got)
	}
}
