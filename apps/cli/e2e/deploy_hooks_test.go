//go:build unix

package e2e_test

import (
	"path/filepath"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

func hooks(commands ...string) record { return record{"post:deploy": commands} }

func TestHooksRunOnTheServerAndTheirWorkIsNoDrift(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.configure(record{"hooks": hooks(
		"cat; echo first failed >&2; exit 9",
		`echo "{{component_id}} $PWD" >'{{install_dir}}/made-by-hook'; sleep 30 >/dev/null 2>&1 & kill $!`,
	)})
	want := s.release("1.0.0", nil)
	wantText(t, s.deploy(0), "warnings", "exit status 9: first failed")
	want["made-by-hook"] = "shop " + s.server.Home + "\n"
	s.wantLive(want)
	wantFields(t, s.deploy(0), map[string]string{"drift": "", "files.removed": "1"})
}

func TestAServerThatCannotBeUsedFailsItsOwnProject(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	stranger := filepath.Join(s.Dir, "absent-key")
	s.create("server", "keyless", record{"host": s.server.Host, "port": s.server.Port, "user": s.server.User, "identity_file": stranger})
	s.addSite("locked-out", "keyless", s.Base)
	s.addSite("second", "web", s.Base+"2")
	s.release("1.0.0", nil)

	alone := s.exits(10, "deploy", "locked-out", "shop", "--force")
	wantFields(t, alone.get("error"), map[string]string{"code": "ssh.identity_file_not_found"})
	wantFields(t, s.exits(1, "deploy", "shop", "--projects", "site,locked-out,second", "--force").get("data"), map[string]string{
		"projects.#.status": `["deployed","failed","deployed"]`, "projects.1.error_code": "ssh.identity_file_not_found",
	})
	if got := s.server.Connections(); got != 1 {
		t.Errorf("two projects on one server made %d connections", got)
	}
}

func TestAHookBeforeTheSwitchSeesTheStageAndCanStopIt(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	before := func(commands ...string) { s.configure(record{"hooks": record{"pre:deploy": commands}}) }
	first, _ := s.ship("1.0.0", tree{"a": "first", "b": "always"})
	second, _ := s.ship("1.1.0", tree{"a": "second", "b": "always"})
	ran := filepath.Join(s.Base, "ran")

	// The stage shares a with the first release, which must outlast the hook.
	want := s.release("1.2.0", tree{"a": "first", "b": "always"})
	before("grep 1.2.0 {{stage_dir}}/shop.php && grep 1.1.0 {{install_dir}}/shop.php && echo spoilt >{{stage_dir}}/a && exit 7", "touch "+ran)
	s.deploy(0, "--dry-run")
	wantFields(t, s.deploy(1), map[string]string{"status": "failed", "deploy_exit_code": "7"})
	s.wantLive(second)
	s.wantTidy()
	if exists(ran) {
		t.Error("a later hook ran")
	}

	before("cd {{stage_dir}} && mkdir -p made && echo x >made/x && echo changed >a && rm -f b")
	wantFields(t, s.deploy(0), map[string]string{"warnings": ""})
	s.wantLive(tree{"shop.php": want["shop.php"], "a": "changed\n", "made/x": "x\n"})
	s.exits(0, "drift", "site", "shop")
	s.exits(0, "rollback", "site", "shop")
	s.wantLive(tree{"shop.php": second["shop.php"], "a": "changed\n", "made/x": "x\n"})
	s.exits(0, "drift", "site", "shop")

	before("true")
	s.exits(0, "rollback", "site", "shop", "--to", "1")
	s.wantLive(first)
	s.release("1.0.0", first)
	wantFields(t, s.deploy(0), map[string]string{"warnings": "", "files.changed": "0"})
}
