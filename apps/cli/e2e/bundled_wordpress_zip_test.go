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

func TestBundledWordPressNamesTheZipsFolderForTheTarget(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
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
	s.write(tree{".distignore": "!homeboy.json\n", "homeboy.json": "{}", ".homeboy/notes": "", "addon/homeboy.json": "{}", "addon/homeboy.php": "<?php"})
	s.do(0, "build")
	s.wantOutput(listZip+" | grep homeboy", "addon/homeboy.php")
}
