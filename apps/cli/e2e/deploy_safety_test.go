//go:build unix

package e2e_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

func TestDriftStopsADeploy(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.configure(record{"volatile": []string{"cache"}})
	s.ship("1.0.0", tree{"a.php": "a", "b.php": "b", "c.php": "c"})
	s.edit(tree{"a.php": "hotfix", "lib/new.php": "new", "cache/page": "cached"})
	must(t, os.Remove(filepath.Join(s.Target, "c.php")))
	edited := readTree(t, s.Target)
	drift := `[{"path":"a.php","change":"modified"},{"path":"lib/new.php","change":"added"}]`

	s.release("1.1.0", tree{"a.php": "a2"})
	before := readTree(t, s.Base)
	wantFields(t, s.deploy(0, "--check"), map[string]string{"drift": drift, "missing_files": `["c.php"]`})
	wantFields(t, s.deploy(0, "--dry-run"), map[string]string{"files": `{"added":0,"changed":2,"removed":2,"unchanged":0}`})
	if after := readTree(t, s.Base); fmt.Sprint(after) != fmt.Sprint(before) {
		t.Errorf("looking changed the server:\n%v\n%v", before, after)
	}
	wantFields(t, s.deploy(1), map[string]string{"error_code": "deploy.drift", "drift": drift})
	s.wantLive(edited)

	// An edit that the artifact has taken up loses nothing.
	want := s.release("1.1.0", tree{"a.php": "hotfix"})
	wantFields(t, s.deploy(1), map[string]string{"drift.#.path": `["lib/new.php"]`})
	s.deploy(0, "--overwrite-drift")
	s.wantLive(want)
	if kept := readTree(t, s.twin()); kept["lib/new.php"] != "new" || kept["cache/page"] != "" {
		t.Errorf("the kept release holds %v", kept)
	}
}

func TestAnEditDuringTheDeployIsDriftToo(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	want, _ := s.ship("1.0.0", nil)
	s.configure(record{
		"build_artifact": "shop.tar", "build_command": "tar -cf shop.tar -C dist .",
		"extract_command": "tar -xf {artifact} && sleep 0.05 && echo late >" + s.Target + "/late.php",
	})
	s.release("1.1.0", nil)
	wantText(t, s.deploy(1), "error", "written during the deploy: late.php")
	want["late.php"] = "late\n"
	s.wantLive(want)
}

func TestAnUnknownTargetIsAdoptedAndNeverPruned(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.configure(record{"keep_releases": 1})
	s.edit(tree{"shop.php": "Version: 0.9.0", "by-hand.php": "precious"})
	_, first := s.ship("1.0.0", nil)
	wantFields(t, first, map[string]string{"adopted_release": "1", "release": "2", "removed_files": `["by-hand.php"]`})
	for _, version := range []string{"1.1.0", "1.2.0", "1.3.0"} {
		s.ship(version, nil)
	}
	wantFields(t, s.exits(0, "history", "site").get("data.releases"), map[string]string{"#(kept==true)#.number": "[4,1]"})
	s.rollback(0, "--to", "1")
	s.wantLive(tree{"shop.php": "Version: 0.9.0", "by-hand.php": "precious"})

	// Deleting its packs gives it up.
	s.ship("1.4.0", nil)
	s.ship("1.5.0", nil)
	s.shell(s.inState("v2.*")[0], "rm 1-*.tar")
	s.ship("1.6.0", nil)
	wantText(t, s.rollback(1, "--to", "1"), "error", "no longer kept")
}

func TestStateHasNoGuessableURL(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.ship("1.0.0", nil)
	s.ship("1.1.0", nil)
	secret := regexp.MustCompile(`\.[a-z2-7]{26}/`)
	for name, content := range readTree(t, filepath.Join(s.Base, "plugins", ".homeboy")) {
		if !secret.MatchString(name) && content != "" && name != ".htaccess" {
			t.Errorf("%s can be guessed", name)
		}
	}
	vault := s.inState("v2.*")[0]
	must(t, os.Rename(vault, strings.Replace(vault, "/v2.", "/v3.", 1)))
	wantText(t, s.deploy(1), "error", "a later Homeboy")
	wantText(t, s.deploy(1, "--check"), "error", "a later Homeboy")
}

func TestTheLockIsItsOwnersAlone(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	gate := s.newGate()
	s.configure(record{"hooks": hooks(gate.command())})
	s.release("1.0.0", nil)
	_, first := s.start("deploy", "site", "shop", "--force")
	gate.await()
	wantFields(t, s.exits(0, "history", "site").get("data.releases"), map[string]string{"#.outcome": `["running"]`})
	for range 2 { // the first refusal must not have freed it
		refused := s.deploy(1)
		wantFields(t, refused, map[string]string{"error_code": "deploy.locked"})
		wantText(t, refused, "error", " since 20")
	}
	_, patient := s.start("deploy", "site", "shop", "--force", "--lock-wait", "2m")
	gate.open()
	wantFields(t, first().get("data.results.0"), map[string]string{"status": "deployed", "release": "1"})
	wantFields(t, patient().get("data.results.0"), map[string]string{"status": "deployed", "release": "2"})
	s.wantTidy()
}

func TestALostClientBlocksNobody(t *testing.T) {
	t.Parallel()
	for name, lose := range map[string]func(*shop, *os.Process){
		"killed":   func(_ *shop, client *os.Process) { _ = client.Kill() },
		"link cut": func(s *shop, _ *os.Process) { s.server.Cut() },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, sshtest.Options{})
			gate := s.newGate()
			s.configure(record{"hooks": hooks("touch {{install_dir}}/by-hook", gate.command())})
			s.release("1.0.0", nil)
			client, wait := s.start("deploy", "site", "shop", "--force")
			gate.await()
			lose(s, client)
			if lost := wait(); lost.Status == 0 {
				t.Errorf("it reported success: %s", lost.Stdout)
			}
			s.configure(record{"hooks": nil})
			wantText(t, s.deploy(0, "--outdated", "--dry-run"), "warnings", "live but unproven")
			s.ship("1.1.0", nil)
			if !exists(filepath.Join(s.twin(), "by-hook")) {
				t.Error("the interrupted release was not kept")
			}
		})
	}
}

func TestCtrlCLeavesTheSiteWholeAndStillReports(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.addSite("second", "web", s.Base+"2")
	want, _ := s.ship("1.0.0", nil)
	gate := s.newGate()
	s.configure(record{
		"build_artifact": "shop.tar", "build_command": "tar -cf shop.tar -C dist .", "extract_command": "tar -xf {artifact}; " + gate.command(),
	})
	s.release("1.1.0", nil)
	client, wait := s.start("deploy", "shop", "--projects", "site,second", "--force", "--parallel", "1")
	gate.await()
	must(t, client.Signal(os.Interrupt))
	wantFields(t, wait().get("@this"), map[string]string{
		"success": "false", "data.projects.#.status": `["failed","skipped"]`, "data.projects.0.results.0.error_code": "internal.interrupted",
	})
	s.wantLive(want)
	s.wantNothingLeft()
}

func TestASymlinkedTargetIsRefused(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	writeTree(t, s.Base, tree{"real/a.php": "a", "plugins/shop": linkTo + "../real"})
	s.release("1.0.0", nil)
	wantText(t, s.deploy(1), "error", "symbolic link")
	if got := readTree(t, filepath.Join(s.Base, "real")); len(got) != 1 {
		t.Errorf("the link's folder holds %v", got)
	}
}

func TestNewFilesGoToTheSitesOwner(t *testing.T) {
	t.Parallel()
	// Only root can give files away. Anyone else keeps them, and is told so.
	owner := os.Geteuid()
	if owner == 0 {
		owner = 33
	}
	for _, kind := range [][2]string{{"dist"}, {"dist/shop.php"}, {"shop.zip"}, {"shop.zip", "unzip -q {artifact} && touch extra"}} {
		artifact := kind[0]
		s := newLocalShop(t)
		s.configure(record{"build_artifact": artifact, "build_command": "cd dist && zip -qry ../shop.zip .", "extract_command": kind[1]})
		must(t, os.MkdirAll(s.Base, 0o755))
		must(t, os.Chown(s.Base, owner, -1))
		for _, version := range []string{"1.0.0", "1.1.0"} {
			s.release(version, tree{"lib/a.php": "a", "link": linkTo + "lib"})
			s.deploy(0)
		}
		must(t, filepath.Walk(s.Target, func(path string, info fs.FileInfo, err error) error {
			if stat, ok := info.Sys().(*syscall.Stat_t); err == nil && (!ok || int(stat.Uid) != owner) {
				t.Errorf("%s: %s is not the site owner's", artifact, path)
			}
			return err
		}))
	}
	s := newShop(t, sshtest.Options{Unprivileged: true})
	s.configure(record{"remote_owner": "root"})
	_, result := s.ship("1.0.0", nil)
	wantText(t, result, "warnings", "could not give the files to root")
}
