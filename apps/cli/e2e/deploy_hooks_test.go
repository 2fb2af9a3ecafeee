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
	wantText(t, s.deploy(0), "warnings.0", "exit status 9: first failed")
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
