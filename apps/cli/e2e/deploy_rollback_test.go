//go:build unix

package e2e_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

func (s *shop) rollback(status int, flags ...string) gjson.Result {
	s.t.Helper()
	return s.exits(status, append([]string{"rollback", "site", "shop"}, flags...)...).get("data.results.0")
}

func TestRollbackReachesPastFailedReleases(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.configure(record{"preserve": []string{"uploads"}, "health_check": record{"command": "test ! -e {{install_dir}}/ill", "retries": 0}})
	wantText(t, s.rollback(1), "error", "no earlier good release")
	first, _ := s.ship("1.0.0", tree{"only-in-first": "a"})
	for range 3 {
		s.release("1.1.0", tree{"ill": ""})
		s.deploy(1)
	}
	last, _ := s.ship("1.2.0", nil)
	s.edit(tree{"uploads/photo": "photo"})
	first["uploads/photo"], last["uploads/photo"] = "photo", "photo"
	must(t, os.RemoveAll(s.Source)) // a rollback needs no checkout

	wantFields(t, s.rollback(0, "--dry-run"), map[string]string{"status": "planned", "release": "1", "planned_version": "1.0.0"})
	s.wantLive(last)
	wantFields(t, s.rollback(0), map[string]string{"previous_version": "1.2.0", "release": "1", "remote_version": "1.0.0", "bytes_sent": "0", "switch": "exchange"})
	s.wantLive(first)
	wantFields(t, s.exits(0, "history", "site").get("data.releases"), map[string]string{
		"#.number":  "[5,4,3,2,1]",
		"#.outcome": `["rolled_back","failed","failed","failed","deployed"]`,
		"#.kept":    "[true,false,false,false,false]", "4.live": "true", "0.version": "1.2.0",
	})
	for to, complaint := range map[string]string{"1": "the live one", "3": "failed its checks", "9": "no release 9"} {
		wantText(t, s.rollback(1, "--to", to), "error", complaint)
	}

	s.edit(tree{"only-in-first": "hotfix"})
	wantFields(t, s.rollback(1, "--to", "5"), map[string]string{"error_code": "deploy.drift"})
	s.rollback(0, "--to", "5", "--overwrite-drift")
	s.wantLive(last)
	wantText(t, s.rollback(0), "warnings.0", "returns with the edits")

	writeTree(t, s.twin(), tree{"shop.php": "tampered"})
	wantText(t, s.rollback(1, "--to", "5", "--overwrite-drift"), "error", "have changed since")
	s.wantTidy()
}

func TestAnUnhealthyRollbackIsTakenBack(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.ship("1.0.0", nil)
	want, _ := s.ship("1.1.0", tree{"needed": ""})
	s.configure(record{"health_check": record{"command": "test -e {{install_dir}}/needed", "retries": 0}})
	wantFields(t, s.rollback(1), map[string]string{"rolled_back": "true", "remote_version": "1.1.0"})
	s.wantLive(want)
	wantFields(t, s.exits(0, "history", "site", "shop").get("data.releases"), map[string]string{
		"#.outcome": `["deployed","deployed"]`, "#.live": "[true,false]", "#.kept": "[false,true]",
	})
}

func TestAFleetOfSingleFilesRollsBack(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.addSite("second", "web", filepath.Join(s.Dir, "second"))
	s.exits(0, "fleet", "create", "all", "--projects", "site,second")
	s.configure(record{"build_artifact": "dist/shop.php"})
	want := s.release("1.0.0", nil)
	s.exits(0, "deploy", "shop", "--fleet", "all", "--force")
	s.release("1.1.0", nil)
	s.exits(0, "deploy", "shop", "--fleet", "all", "--force")
	s.edit(tree{"neighbour": "stays"})
	s.exits(2, "rollback", "shop", "--fleet", "all", "--to", "1")
	wantFields(t, s.exits(0, "rollback", "shop", "--fleet", "all").get("data"), map[string]string{"projects.#.results.0.remote_version": `["1.0.0","1.0.0"]`})
	want["neighbour"] = "stays"
	s.wantLive(want)
	s.exits(0, "deploy", "shop", "--shared", "--force")
	wantFields(t, s.exits(0, "rollback", "shop", "--shared").get("data"), map[string]string{"projects.#.results.0.remote_version": `["1.0.0","1.0.0"]`})
}

func TestDriftIsShownAndPulled(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.edit(tree{"shop.php": "by hand"})
	wantFields(t, s.exits(1, "drift", "site").get("data"), map[string]string{"unrecorded": `["shop"]`})

	s.configure(record{"build_command": "rm -rf dist && cp -R src dist && cp shop.php dist"})
	writeTree(t, s.Source, tree{"shop.php": "Version: 1.0.0\n", "src/lib/a.php": "one\ntwo\n", "src/b.php": "b\n", ".gitignore": "dist\n.env\n"})
	s.shell(s.Source, "git init -q && git add -A && git commit -qm one")
	s.exits(0, "deploy", "site", "shop")
	s.exits(0, "drift", "site")

	s.edit(tree{"lib/a.php": "one\nfixed\n", "lib/new.php": "new\n", ".env": "theirs", ".git/hooks/x": "x", "notes.md": "theirs"})
	s.shell(s.Source, "echo mine >src/.env && echo ours >notes.md && git add notes.md && echo three >>src/lib/a.php && rm -r dist")
	s.exits(2, "drift", "site", "shop", "--pull")
	s.shell(s.Source, "git commit -qam two")
	wantFields(t, s.exits(1, "drift", "site", "--diff").get("data.drift"), map[string]string{
		"#.path": `[".env",".git/hooks/x","lib/a.php","lib/new.php","notes.md"]`,
		"2.diff": "--- deployed/lib/a.php\n+++ live/lib/a.php\n@@ -1,2 +1,2 @@\n one\n-two\n+fixed\n", "2.note": "",
	})
	pulled := s.exits(1, "drift", "site", "--pull").get("data.drift")
	wantText(t, pulled, "0.note", "git ignores")
	wantText(t, pulled, "4.note", "was not shipped")
	wantText(t, pulled, "1.note", "outside")
	if got := s.shell(s.Source, "git status --porcelain; cat src/.env src/lib/a.php"); got != "M src/lib/a.php\n?? src/lib/new.php\nmine\none\nfixed" {
		t.Errorf("the checkout has %q", got)
	}
}

func TestADeployWhoseLockIsBrokenAfterTheSwitchClaimsNothing(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	want, _ := s.ship("1.0.0", nil)
	gate := s.newGate()
	s.configure(record{"hooks": hooks("test ! -e {{install_dir}}/slow || { " + gate.command() + "; }")})
	s.release("1.1.0", tree{"slow": ""})
	_, wait := s.start("deploy", "site", "shop", "--force")
	gate.await()
	s.exits(0, "unlock", "site", "shop")
	s.rollback(0)
	gate.open()
	wantFields(t, wait().get("data.results.0"), map[string]string{"status": "failed", "error_code": "deploy.locked"})
	s.wantLive(want)
	s.ship("1.2.0", nil)
}

func TestUnlockStopsAStuckDeployFromSwitching(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	want, _ := s.ship("1.0.0", nil)
	wantFields(t, s.exits(0, "unlock", "site", "shop").get("data"), map[string]string{"was_locked": "false"})
	gate := s.newGate()
	s.configure(record{
		"build_artifact": "shop.tar", "build_command": "tar -cf shop.tar -C dist .", "extract_command": "tar -xf {artifact}; " + gate.command(),
	})
	s.release("1.1.0", nil)
	_, wait := s.start("deploy", "site", "shop", "--force")
	gate.await()
	wantText(t, s.exits(0, "unlock", "site", "shop").get("data"), "holder", " since 20")
	gate.open()
	wantText(t, wait().get("data.results.0"), "error", "the lock was broken")
	s.wantLive(want)
	s.wantTidy()
}
