//go:build unix

package e2e_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
)

func TestOnlyWhatMayHaveChangedIsHashed(t *testing.T) {
	t.Parallel()
	dir := plainTempDir(t)
	writeProgram(t, filepath.Join(dir, "sha256sum"), `echo "$@" >>`+dir+`/hashed; PATH=${PATH#*:} exec sha256sum "$@"`)
	s := newShop(t, sshtest.Options{Shell: writeProgram(t, filepath.Join(dir, "login"), "PATH="+dir+`:$PATH exec sh "$@"`)})
	hashed := func(act func()) string {
		writeTree(t, dir, tree{"hashed": ""})
		act()
		return sshtest.Read(t, filepath.Join(dir, "hashed"))
	}
	files := tree{"same.php": "same"}
	s.ship("1.0.0", files)
	s.ship("1.1.0", files)
	time.Sleep(1100 * time.Millisecond) // a file is trusted only from the second after it was written
	s.ship("1.2.0", files)
	if got := hashed(func() { s.ship("1.3.0", files) }); strings.Contains(got, "same.php") {
		t.Errorf("a deploy hashed %s", got)
	}
	if got := hashed(func() { s.exits(0, "drift", "site") }); !strings.Contains(got, "same.php") {
		t.Errorf("drift hashed only %s", got)
	}
	s.shell(s.Target, "cp -p same.php ../was && printf edit >same.php && touch -r ../was same.php")
	wantFields(t, s.deploy(1), map[string]string{"drift.#.path": `["same.php"]`})
}

func TestWhatIsPlantedInTheTwinNeverGoesLiveAndIsNotLost(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	first, _ := s.ship("1.0.0", tree{"same.php": "same"})
	s.ship("1.1.0", tree{"same.php": "same"})
	writeTree(t, s.twin(), tree{"same.php": "evil", "new/evil.php": "evil"})
	_, result := s.ship("1.2.0", tree{"same.php": "same"})
	wantText(t, result, "warnings", "belong to no release")
	if found := readTree(t, s.inState("v2.*/found.*")[0]); found["same.php"] != "evil" || found["new/evil.php"] != "evil" {
		t.Errorf("found %q", found)
	}
	s.rollback(0, "--to", "1")
	s.wantLive(first)
}

func TestALiveEditReachesNoKeptRelease(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	first, _ := s.ship("1.0.0", tree{"same.php": "same"})
	s.ship("1.1.0", tree{"same.php": "same"})
	s.edit(tree{"same.php": "hotfix", "shop.php": "<?php // Version: 1.1.5"})
	s.release("1.2.0", tree{"same.php": "same"})
	s.deploy(0, "--overwrite-drift")
	s.edit(tree{"same.php": "another"})
	planned := s.rollback(0, "--dry-run")
	wantFields(t, planned, map[string]string{"planned_version": "1.1.5", "drift.#.path": `["same.php"]`})
	s.rollback(0, "--to", "1", "--overwrite-drift")
	s.wantLive(first)
}

func TestTheStateStaysSmall(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	var releases []tree
	for minor := range 16 {
		files := tree{}
		for i := range 100 {
			files[fmt.Sprint("lib/", i)] = fmt.Sprint(i, minor*(i%2))
		}
		want, _ := s.ship(fmt.Sprintf("1.%d.0", minor), files)
		releases = append(releases, want)
	}
	log, err := os.ReadFile(s.inState("v2.*/log")[0])
	must(t, err)
	if packs := s.inState("v2.*/*.tar"); len(packs) != 2 || log[0] == '\n' {
		t.Errorf("there are %d packs, and a log of %d bytes that starts with %.10q", len(packs), len(log), log)
	}
	s.rollback(0, "--to", "13")
	s.wantLive(releases[12])

	// A torn line never counted, but a lost one is noticed.
	sshtest.Append(t, s.inState("v2.*/log")[0], "\n{\"sequence\":9")
	s.ship("2.0.0", nil)
	s.shell(s.inState("v2.*")[0], `n=$(grep -n '"end":"done"' log | tail -n 1 | cut -d: -f1); sed -i.was "${n}d" log`)
	wantText(t, s.deploy(1), "error", "of its log is damaged")
}

func TestOnlyHooksMakeTheRecord(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	s.configure(record{
		"hooks":        hooks("echo made >{{install_dir}}/by-hook"),
		"health_check": record{"command": "cd {{install_dir}} && echo paid >order-$(ls | wc -l | tr -d ' ') && test ! -e ill", "retries": 0},
	})
	want := s.release("1.0.0", nil)
	s.deploy(0)
	s.release("1.1.0", tree{"ill": ""})
	wantFields(t, s.deploy(1), map[string]string{"drift.#.path": `["order-2"]`})

	// What the site wrote into a release that fails stays live, as drift.
	wantFields(t, s.deploy(1, "--overwrite-drift"), map[string]string{"rolled_back": "true"})
	want["by-hook"], want["order-2"], want["order-3"] = "made\n", "paid\n", "paid\n"
	s.wantLive(want)
	wantFields(t, s.deploy(0, "--check"), map[string]string{"drift.#.path": `["order-2","order-3"]`})
}

func TestCtrlCThatCutsHooksShortIsAFailure(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	want, _ := s.ship("1.0.0", nil)
	gate := s.newGate()
	s.configure(record{"hooks": hooks("test ! -e {{install_dir}}/slow || { "+gate.command()+"; }", "true")})
	s.release("1.1.0", tree{"slow": ""})
	client, wait := s.start("deploy", "site", "shop", "--force")
	gate.await()
	must(t, client.Signal(os.Interrupt))
	wantFields(t, wait().get("@this"), map[string]string{"success": "false", "data.results.0.error": "interrupted in hook 1 of 2; rolled back"})
	s.wantLive(want)
}
