//go:build unix

package e2e_test

import (
	"path/filepath"
	"strings"
	"testing"
)

const zipFolders = "unzip -Z1 .homeboy-build/reading-time.zip | cut -d/ -f1 | sort -u"

// addLocalSite links the component to the project "site" on this machine, and returns its base path.
func (s *sample) addLocalSite() string {
	s.t.Helper()
	base := filepath.Join(s.t.TempDir(), "my site")
	writeTree(s.t, base, tree{"web/app/plugins/index.php": "<?php", "wp-content/mu-plugins/other.php": "<?php"})
	s.create("server", "web", record{"host": "localhost", "user": "tester"})
	s.create("project", "site", record{"domain": "site.test", "server_id": "web", "base_path": base, "component_ids": []string{s.ID}})
	return base
}

// unversion takes away the version file, by which a deploy could tell where a zip's tree starts.
func (s *sample) unversion() {
	s.t.Helper()
	s.shell(s.Source, "git rm -q homeboy.json && git add -A && git commit -qm Unversion")
}

func TestBundledWordPressNamesTheZipsFolderForTheTarget(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	s.write(tree{"-tweaks.php": "<?php"})
	s.unversion()
	for remotePath, want := range map[string]string{
		"wp-content/plugins/it's $(time)/": "it's $(time)", "wp-content/mu-plugins/-tweaks.php": "-tweaks", "": s.ID, "wp-content/plugins": s.ID,
	} {
		s.set("component", s.ID, record{"remote_path": remotePath})
		s.do(0, "build")
		s.wantOutput(zipFolders, want)
	}

	s.set("component", s.ID, record{"remote_path": "web/app/plugins/minutes"})
	base := s.addLocalSite()
	s.do(0, "deploy", "site")
	s.shell(base, "test -f web/app/plugins/minutes/reading-time.php")

	s.set("component", s.ID, record{"extensions": record{"wordpress": record{"settings": record{"slug": "acme"}}}})
	s.do(0, "build")
	s.wantOutput(zipFolders, "acme")
}

func TestBundledWordPressLeavesOutWhatGitArchiveWould(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	files := tree{
		".gitattributes":     ".* export-ignore\n/tests export-ignore\n/phpunit.xml* export-ignore\n/notes export-ignore\ndocs/ export-ignore\n*.md export-ignore\nREADME.md -export-ignore\n",
		"lib/.gitattributes": "/draft* export-ignore\n",
	}
	for name := range strings.FieldsSeq("a.md README.md docs/a lib/docs lib/draft-é lib/notes draft :odd -x") {
		files[name] = "text"
	}
	s.write(files)
	s.shell(s.Source, "rm .distignore && git add -A && git commit -qm Mark")
	archived := s.shell(s.Source, "git archive HEAD | tar t | grep -v -e '/$' -e homeboy.json | LC_ALL=C sort")
	s.do(0, "build")
	s.wantOutput(listZip, archived)

	s.shell(s.Source, "rm -rf .git")
	s.do(0, "build")
	s.wantOutput(listZip, archived)

	s.write(tree{".distignore": "/tests\n"})
	s.do(0, "build")
	s.wantOutput(listZip+" | grep md$", "README.md\na.md")
}

func TestBundledWordPressNeverPacksHomeboysConfig(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	s.write(tree{".distignore": "!homeboy.json\n", "homeboy.json": "{}", "addon/homeboy.workspace.json": "{}", ".homeboy/notes": "", "addon/homeboy.json": "{}", "addon/homeboy.php": "<?php"})
	s.do(0, "build")
	s.wantOutput(listZip+" | grep homeboy", "addon/homeboy.php")
}

func TestBundledWordPressNeverNestsAPlugin(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	s.unversion()
	s.set("component", s.ID, record{"remote_path": "web/app/plugins/minutes", "extensions": record{"wordpress": record{"settings": record{"slug": "acme"}}}})
	base := s.addLocalSite()
	s.do(0, "deploy", "site")
	s.shell(base, "test -f web/app/plugins/minutes/reading-time.php")

	own := filepath.Join(s.Dir, "own.zip")
	writeTree(t, s.Dir, tree{"client-repo/own.php": "<?php"})
	s.shell(s.Dir, "zip -qr own.zip client-repo")
	s.set("project", "site", record{"component_overrides": record{s.ID: record{"build_artifact": own, "extract_command": "unzip -o {{artifact}}"}}})
	s.do(0, "deploy", "site")
	s.shell(base, "test -f web/app/plugins/minutes/own.php")
}

func TestBundledWordPressDeploysOneFile(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	base := s.addLocalSite()
	s.standIn("wp", `echo "$*" >>"$HOME/calls"`)
	wantLive := func(file, content string) {
		t.Helper()
		if got := s.shell(base, "cat wp-content/"+file+" wp-content/mu-plugins/other.php"); got != content+"<?php" {
			t.Errorf("%s and its neighbour hold %q", file, got)
		}
	}
	s.set("component", s.ID, record{"remote_path": "wp-content/mu-plugins/tweaks.php"})
	s.says("2 PHP files that could be it", 1, "build")
	for _, content := range []string{"<?php // one", "<?php // two"} {
		s.write(tree{"src/tweaks.php": content})
		s.do(0, "deploy", "site", "--force")
		wantLive("mu-plugins/tweaks.php", content)
	}
	s.write(tree{"tweaks.php": "<?php broken("})
	wantText(t, s.do(1, "deploy", "site", "--force"), "results.0.error", "tweaks.php:1")
	s.exits(0, "rollback", "site", s.ID)
	wantLive("mu-plugins/tweaks.php", "<?php // one")

	s.shell(s.Source, `rm -r includes reading-time.php tweaks.php "$HOME/calls"`)
	s.set("component", s.ID, record{"remote_path": "wp-content/object-cache.php"})
	s.do(0, "deploy", "site", "--force")
	wantLive("object-cache.php", "<?php // two")
	s.wantOutput(`grep -oE 'cache flush|plugin activate' "$HOME/calls"`, "cache flush")
}
