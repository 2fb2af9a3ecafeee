//go:build linux

package e2e_test

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

// addLocalSite adds a project on this machine, and returns its base path.
func (s *shop) addLocalSite(id string) string {
	base := filepath.Join(s.Dir, id)
	must(s.t, os.MkdirAll(base, 0o755))
	s.create("server", id+"-host", record{"host": "localhost", "user": "tester"})
	s.addSite(id, id+"-host", base)
	return base
}

func (s *shop) promote(status int, flags ...string) gjson.Result {
	s.t.Helper()
	return s.exits(status, append([]string{"promote", "shop", "--from", "site"}, flags...)...).get("@this")
}

func (s *shop) latest(project string) gjson.Result {
	s.t.Helper()
	return s.exits(0, "history", project, "shop").get("data.releases.0")
}

func wantTree(t *testing.T, root string, want tree) {
	t.Helper()
	if got := readTree(t, root); !maps.Equal(got, want) {
		t.Errorf("%s holds\n%q\nwant\n%q", root, got, want)
	}
}

func TestAPromotionShipsTheReleaseAndNothingOfTheServers(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	live := s.addLocalSite("live")
	s.set("project", "live", record{"path_map": record{"plugins": "app/extras"}})
	s.set("project", "site", record{"component_overrides": record{"shop": record{"hooks": hooks("echo staging >{{install_dir}}/stamp")}}})
	s.configure(record{"preserve": []string{"uploads"}, "volatile": []string{"cache"}})
	s.create("fleet", "all", record{"project_ids": []string{"site", "live"}})
	want := s.release("1.0.0", tree{
		"bin/run": executable + "#!/bin/sh", "twin-a": "same", "twin-b": "same", "link": linkTo + "shop.php", "none": emptyFolder,
		"-odd\\n 'name\n": "odd", "empty": "", "cache/index.php": "as shipped",
	})
	s.deploy(0)
	s.edit(tree{"uploads/a.jpg": "theirs", "cache/page": "cached", "cache/index.php": "rewritten"})
	must(t, os.RemoveAll(s.Source))

	wantFields(t, s.promote(0, "--to", "live", "--dry-run"), map[string]string{"data.projects.0.results.0.files.added": "7"})
	wantTree(t, live, tree{})
	digest := s.latest("site").Get("digest").String()
	wantFields(t, s.promote(0, "--fleet", "all", "--canary", "1"), map[string]string{
		"data.projects.#.status": `["skipped","deployed"]`, "data.source.version": "1.0.0", "data.source.digest": digest,
	})
	wantTree(t, filepath.Join(live, "app/extras/shop"), want)
	wantFields(t, s.latest("live"), map[string]string{"version": "1.0.0", "origin": "promote:site#1", "digest": digest})
	wantFields(t, s.latest("site"), map[string]string{"origin": "checkout"})
	if !strings.HasPrefix(digest, "sha256:") {
		t.Errorf("the digest is %q", digest)
	}
}

func TestAPromotionRefusesASourceThatItCannotTrust(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	live := s.addLocalSite("live")
	s.addSite("alias", "web", s.Base)
	s.edit(tree{"shop.php": "by hand"})
	wantText(t, s.promote(2, "--to", "live"), "error.message", "no recorded release")

	s.ship("1.0.0", tree{"a": "1"})
	for _, flags := range [][]string{{"--to", "site"}, {"--to", "live,alias"}, {"--to", "live", "--fleet", "all"}, {}} {
		s.promote(2, flags...)
	}
	for _, edit := range []string{"echo 2 >a", "rm a", "printf 1 >a; echo new >b"} {
		s.shell(s.Target, edit)
		wantFields(t, s.promote(20, "--to", "live", "--overwrite-drift"), map[string]string{"error.code": "deploy.drift"})
	}
	s.shell(s.Target, "rm b")

	held := s.newGate()
	s.configure(record{"hooks": hooks(held.command())})
	client, wait := s.start("deploy", "site", "shop", "--force")
	held.await()
	wantFields(t, s.promote(20, "--to", "live"), map[string]string{"error.code": "deploy.locked"})
	must(t, client.Kill())
	wait()
	held.open()
	s.wantTidy()
	wantText(t, s.promote(20, "--to", "live"), "error.message", "never proved")

	s.deploy(0)
	s.set("project", "live", record{"component_overrides": record{"shop": record{"deploy_strategy": "git"}}})
	wantText(t, s.promote(1, "--to", "live"), "data.projects.0.error", "git strategy")
	wantTree(t, live, tree{})
}

func TestHooksAndPromotionsNeedNoMoreThanBusyBox(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{member: true, dropbear: true, busyBox: true, private: true, preserves: true})
	live := r.addLocalSite("live")
	r.set("project", "site", record{"component_overrides": record{"shop": record{"hooks": record{"pre:deploy": []string{"echo x >{{stage_dir}}/made"}}}}})
	r.release("1.0.0", tree{"data/a": "1"})
	r.deploy(0)
	r.asWeb("mkdir data/uploads && echo theirs >data/uploads/b")
	want := r.release("1.1.0", tree{"data/a": "2"})
	wantFields(t, r.deploy(0), map[string]string{"drift": ""})
	r.promote(0, "--to", "live")
	wantTree(t, filepath.Join(live, "plugins/shop"), want)
}

func TestOneFileIsGivenAndPromoted(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	live := s.addLocalSite("live")
	s.configure(record{"build_artifact": "shop.php", "remote_path": "mu-plugins/shop.php"})
	must(t, os.RemoveAll(s.Source))
	writeTree(t, s.Dir, tree{"given/shop.php": "Version: 2.0.0"})
	writeTree(t, live, tree{"mu-plugins/other.php": "stays"})
	s.exits(2, "deploy", "site", "shop", "--artifact", filepath.Join(s.Dir, "given"))
	s.exits(0, "deploy", "site", "shop", "--artifact", filepath.Join(s.Dir, "given/shop.php"))
	s.promote(0, "--to", "live")
	if got := s.shell(live, "cat mu-plugins/other.php mu-plugins/shop.php"); got != "staysVersion: 2.0.0" {
		t.Errorf("the live files hold %q", got)
	}
	wantFields(t, s.latest("live"), map[string]string{"version": "2.0.0", "digest": s.latest("site").Get("digest").String()})
}

func TestAGivenArtifactNeedsNoCheckoutAndHasOneDigestInAnyForm(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	want, plain := s.ship("1.1.0", tree{"lib/a.php": "a"})
	s.shell(s.Dir, `mkdir given && cd given && cp -R ../shop/dist shop && rm -r ../shop && zip -qr shop.zip shop && chmod 700 shop/lib/a.php &&
		tar -czf shop.tgz -C shop . && chmod 644 shop/lib/a.php && cp shop.zip shop.zip.part && head -c 100 shop.zip >cut.zip &&
		mkdir old other && echo 'Version: 1.0.0' >old/shop.php && echo x >other/x.php`)
	s.configure(record{"build_command": "exit 9"})
	give := func(status int, name string, flags ...string) gjson.Result {
		return s.exits(status, append([]string{"deploy", "site", "shop", "--artifact", filepath.Join(s.Dir, "given", name)}, flags...)...).get("@this")
	}
	for _, name := range []string{"shop.tgz", "shop.zip", "shop"} {
		give(0, name, "--version", "1.1.0")
		wantFields(t, s.latest("site"), map[string]string{"version": "1.1.0", "origin": "artifact:" + name, "digest": plain.Get("digest").String()})
	}
	wantFields(t, give(1, "old"), map[string]string{"data.results.0.error_code": "deploy.downgrade"})
	wantFields(t, give(1, "other"), map[string]string{"data.results.0.error_code": "deploy.invalid_artifact"})
	wantFields(t, give(0, "old", "--dry-run"), map[string]string{"data.results.0.local_version": "1.0.0", "data.results.0.files.removed": "1"})
	give(20, "cut.zip")
	give(2, "absent.zip")
	give(2, "shop.zip.part")
	for _, flags := range [][]string{{"--ref", "main"}, {"--pull"}, {"--head"}, {"--version", "2.0.0"}, {"--artifact", ""}} {
		give(2, "shop.zip", flags...)
	}
	s.wantLive(want)

	s.configure(record{"build_artifact": nil})
	give(0, "old", "--allow-downgrade")
	s.exits(0, "rollback", "site", "shop")
	s.wantLive(want)
}

func TestAnOverrideHasItsHookAndCanBePromotedFromButNotTo(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	live := s.addLocalSite("live")
	s.overrideWith(wipeAndUnpack)
	s.configure(record{"hooks": record{"pre:deploy": []string{"! tar -tzf {{stage_dir}}/shop.tgz | grep ill"}}})
	want, _ := s.ship("1.0.0", tree{"a": "1"})
	s.release("1.1.0", tree{"ill": ""})
	wantText(t, s.deploy(1), "error", "pre:deploy")
	s.wantLive(want)

	wantText(t, s.promote(1, "--to", "live"), "data.projects.0.error", "the extension kit installs")
	s.set("project", "live", record{"component_overrides": record{"shop": record{"deploy_strategy": "staged"}}})
	s.promote(0, "--to", "live")
	wantTree(t, filepath.Join(live, "plugins/shop"), want)
	wantFields(t, s.latest("live"), map[string]string{"digest": s.latest("site").Get("digest").String()})
}

func TestACloneHasItsHookButTakesNothingElse(t *testing.T) {
	t.Parallel()
	s := newClonedShop(t, nil)
	s.addLocalSite("live")
	s.commitVersion("1.1.0", nil)
	s.shell(s.Source, "git push -q")
	for hook, complaint := range map[string]string{"exit 3": "exit status 3", "ls {{stage_dir}}": "stages nothing"} {
		s.configure(record{"hooks": record{"pre:deploy": []string{hook}}})
		wantText(t, s.deploy(1), "error", complaint)
	}
	for _, flag := range []string{"--ref=main", "--artifact=" + s.Source} {
		wantText(t, s.exits(2, "deploy", "site", "shop", flag).get("error"), "message", "git strategy")
	}
	wantText(t, s.promote(2, "--to", "live"), "error.message", "git strategy")
	s.wantInClone("cat shop.php", "Version: 1.0.0")
}
