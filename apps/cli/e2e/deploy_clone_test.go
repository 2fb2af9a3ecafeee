//go:build unix

package e2e_test

import (
	"fmt"
	"strings"
	"testing"
)

// newClonedShop has version 1.0.0 pushed, and live in a clone.
func newClonedShop(t *testing.T, files tree) *shop {
	t.Helper()
	s := newLocalShop(t)
	s.shell(s.Dir, "git init -q --bare origin.git && cd shop && git init -q && git remote add origin ../origin.git")
	s.commitVersion("1.0.0", files)
	s.shell(s.Source, "git push -qu origin main && git clone -q ../origin.git "+s.Target)
	s.configure(record{"deploy_strategy": "git"})
	return s
}

func (s *shop) commitVersion(version string, files tree) {
	s.t.Helper()
	writeTree(s.t, s.Source, tree{"shop.php": "Version: " + version})
	writeTree(s.t, s.Source, files)
	s.shell(s.Source, "git add -Af && git commit -qm "+version)
}

func (s *shop) wantInClone(line, want string) {
	s.t.Helper()
	if got := s.shell(s.Target, line); got != want {
		s.t.Errorf("%s gives %q, want %q", line, got, want)
	}
}

func TestUnpushedWorkIsNeverAPlainSuccess(t *testing.T) {
	t.Parallel()
	s := newClonedShop(t, nil)
	s.commitVersion("1.0.1", nil)
	s.shell(s.Source, "git push -q")
	s.commitVersion("1.1.0", tree{"shop.php": strings.Repeat("a long header\n", 9000) + "Version: 1.1.0"})
	refused := s.deploy(1)
	wantText(t, refused, "error", "origin/main has version 1.0.1, but the local version is 1.1.0")
	wantText(t, refused, "hints", "Push")
	s.wantInClone("cat shop.php", "Version: 1.0.0")

	s.configure(record{"git_deploy": record{"tag_pattern": "v{{version}}"}})
	wantText(t, s.deploy(1), "error", "there is no refs/tags/v1.1.0")
	s.shell(s.Source, "git tag v1.1.0 HEAD~ && git push -q origin v1.1.0")
	wantText(t, s.deploy(1), "error", "v1.1.0 has version 1.0.1")
	s.wantInClone("cat shop.php", "Version: 1.0.0")

	s.configure(record{"git_deploy": record{"tag_pattern": nil}})
	s.shell(s.Source, "git push -q")
	wantFields(t, s.deploy(0), map[string]string{"remote_version": "1.1.0", "warnings": ""})
	s.commitVersion("1.1.0", tree{"fix.php": "unpushed"})
	wantText(t, s.deploy(0), "warnings.0", "lacks the commit that is checked out here")
}

func TestACloneThatEndsAtAnotherVersionGoesBack(t *testing.T) {
	t.Parallel()
	s := newClonedShop(t, nil)
	s.commitVersion("1.0.0", tree{"new.php": "new"})
	s.shell(s.Source, "git push -q")
	s.edit(tree{"shop.php": "Version: 0.9.0"})
	wantFields(t, s.deploy(1), map[string]string{"error_code": "deploy.verification_failed", "rolled_back": "true"})
	s.wantInClone("ls", "shop.php")
}

func TestACloneKeepsTheServersOwnFiles(t *testing.T) {
	t.Parallel()
	for name, paths := range map[string][2]string{
		"ignored": {".env", ".env"}, "untracked": {"notes", "notes"}, "an ignored folder": {"data/db", "data"}, "an ignored file": {"data", "data/db"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newClonedShop(t, tree{".gitignore": ".env\ndata\n"})
			s.edit(tree{paths[0]: "the server's"})
			s.commitVersion("1.1.0", tree{paths[1]: "the commit's"})
			s.shell(s.Source, "git push -q")
			refused := s.deploy(1)
			wantText(t, refused, "error", strings.Split(paths[0], "/")[0])
			wantText(t, refused, "hints", "never overwritten")
			s.wantInClone("cat shop.php "+paths[0]+"; git log --format=%s", "Version: 1.0.0the server's1.0.0")
		})
	}
}

func TestGoingBackSetsAsideWhatIsInTheWay(t *testing.T) {
	t.Parallel()
	s := newClonedShop(t, tree{"conf/it's.ini": "tracked"})
	s.edit(tree{"notes": "stays"})
	s.shell(s.Source, "git rm -qr conf")
	s.commitVersion("1.1.0", tree{".gitignore": "conf\n"})
	s.shell(s.Source, "git push -q")
	s.configure(record{"git_deploy": record{"post_pull": []string{`[ -d conf ] || { mkdir conf && echo made >"conf/it's.ini" && false; }`}}})
	failed := s.deploy(1)
	wantFields(t, failed, map[string]string{"rolled_back": "true", "remote_version": "1.0.0"})
	wantText(t, failed, "warnings.0", "homeboy-aside")
	s.wantInClone("cat conf/* notes .git/homeboy-aside/*/conf/*", "trackedstaysmade")
}

func TestACloneIsRefusedACommitOutsideTheScope(t *testing.T) {
	t.Parallel()
	files := tree{}
	for i := range 400 { // more names than one answer holds
		files[fmt.Sprintf("lib/%0200d", i)] = ""
	}
	s := newClonedShop(t, files)
	s.configure(record{"scopes": record{"deploy": record{"exclude": []string{"**/*.env"}}}})
	s.deploy(0)
	s.commitVersion("1.1.0", tree{"zone/café.env": "KEY=1"})
	s.shell(s.Source, "git push -q")
	wantText(t, s.deploy(1), "error", "scopes.deploy leaves out zone/café.env")
	s.wantInClone("cat shop.php", "Version: 1.0.0")
}
