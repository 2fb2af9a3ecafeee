//go:build unix

package e2e_test

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

func TestAnUnhealthyReleaseIsRolledBack(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	log := filepath.Join(s.server.Home, "hooks.log")
	s.configure(record{
		"hooks":        hooks("cat {{install_dir}}/state >>" + log),
		"health_check": record{"command": "grep -q well {{install_dir}}/state", "retries": 0},
	})
	s.release("0.9.0", tree{"state": "ill\n"})
	wantFields(t, s.deploy(1), map[string]string{"rolled_back": "true", "remote_version": ""})
	if exists(s.Target) {
		t.Error("a first release that failed is still there")
	}

	good, _ := s.ship("1.0.0", tree{"state": "well\n"})
	s.release("1.1.0", tree{"state": "ill\n"})
	wantFields(t, s.deploy(1), map[string]string{"error_code": "deploy.health_check_failed", "rolled_back": "true", "remote_version": "1.0.0"})
	s.wantLive(good)
	if got := sshtest.Read(t, log); got != "ill\nwell\nill\nwell\n" {
		t.Errorf("the hooks saw %q", got)
	}

	s.configure(record{"health_check": record{"command": "sleep 60", "timeout": "200ms", "retries": 1}})
	wantText(t, s.deploy(1), "error", "no answer in 200ms")
	wantFields(t, s.deploy(0, "--check"), map[string]string{"release": "2", "drift": "[]"})
	s.wantTidy()
}

func TestAProjectsHealthCheckFetchesItsPage(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		page, _ := os.ReadFile(filepath.Join(r.URL.Query().Get("dir"), "page"))
		_, _ = w.Write(page)
	}))
	defer site.Close()
	s.Base += " & co"
	s.Target = filepath.Join(s.Base, "plugins", "shop")
	s.set("project", "site", record{
		"base_path": s.Base, "domain": strings.TrimPrefix(site.URL, "http://"),
		"health_check": record{"url": "http://{{domain}}/?token=hush&dir={{install_dir}}", "contains": "Welcome", "retries": 0},
	})
	good, _ := s.ship("1.0.0", tree{"page": "Welcome"})
	s.release("1.1.0", tree{"page": "Fatal error"})
	failed := s.deploy(1)
	wantText(t, failed, "error", `does not show "Welcome"`)
	if strings.Contains(failed.Raw, "hush") {
		t.Errorf("the query was shown: %s", failed.Raw)
	}
	s.set("project", "site", record{"health_check": record{"url": "{{domain}}/"}})
	wantFields(t, s.deploy(1), map[string]string{"error_code": "config.invalid_value", "rolled_back": ""})
	s.wantLive(good)
}

func TestCanariesAndFailureLimits(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	for _, id := range []string{"bad1", "bad2", "last"} {
		s.addSite(id, "web", filepath.Join(s.Dir, id))
	}
	s.configure(record{"health_check": record{"command": "case {{domain}} in bad*) exit 1; esac", "retries": 0}})
	s.release("1.0.0", nil)
	for flags, want := range map[string]string{
		"--canary 2":                    `["deployed","failed","skipped","skipped"]`,
		"--canary 1":                    `["deployed","failed","failed","deployed"]`,
		"--max-failures 2 --parallel 1": `["deployed","failed","failed","skipped"]`,
	} {
		got := s.exits(1, append([]string{"deploy", "shop", "--force", "--projects", "site,bad1,bad2,last"}, strings.Fields(flags)...)...)
		wantFields(t, got.get("data"), map[string]string{"projects.#.status": want})
	}
}

func TestTheGitStrategyUpdatesAClone(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.shell(s.Source, "git init -q")
	commit := func(version, state string) {
		writeTree(t, s.Source, tree{"shop.php": "Version: " + version, "state": state})
		s.shell(s.Source, "git add -A && git commit -qm "+version+" && git tag v"+version)
	}
	commit("1.0.0", "well")
	s.configure(record{
		"deploy_strategy": "git", "build_command": "exit 1", "git_deploy": record{"post_pull": []string{"cp state ../pulled"}},
		"health_check": record{"command": "grep -q well {{install_dir}}/state", "retries": 0},
	})
	wantText(t, s.deploy(1), "error", "does not exist")
	s.shell(s.Dir, "git clone -q shop "+s.Target)

	commit("1.1.0", "well again")
	wantFields(t, s.deploy(0), map[string]string{"remote_version": "1.1.0", "build_exit_code": "", "artifact_path": ""})
	commit("1.2.0", "ill")
	wantFields(t, s.deploy(1), map[string]string{"remote_version": "1.1.0", "rolled_back": "true"})
	if got := s.shell(s.Target, "git branch --show-current; cat ../pulled"); got != "main\nwell again" {
		t.Errorf("the clone is at %q", got)
	}

	s.shell(s.Source, "git checkout -q v1.0.0")
	s.configure(record{"git_deploy": record{"tag_pattern": "v{{version}}"}})
	wantFields(t, s.deploy(1), map[string]string{"error_code": "deploy.downgrade"})
	wantFields(t, s.deploy(0, "--allow-downgrade"), map[string]string{"remote_version": "1.0.0", "deployed_ref": "v1.0.0"})
}
