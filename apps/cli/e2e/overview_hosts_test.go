//go:build unix

package e2e_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// newFleet puts the shop at 1.1.0 and two sites on one sshd: "site" runs 1.0.0,
// and "bare", whose base path starts at ~, has no shop.
func newFleet(t *testing.T, options sshtest.Options) *shop {
	t.Helper()
	s := newShop(t, options)
	s.edit(s.release("1.0.0", nil))
	s.release("1.1.0", nil)
	must(t, os.Mkdir(filepath.Join(s.server.Home, "it's bare"), 0o755))
	s.addSite("bare", "web", "~/it's bare")
	s.exits(0, "fleet", "create", "all", "--projects", "site,bare")
	return s
}

func TestFleetCommandsOverSSH(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]sshtest.Options{"plain": {Greeting: "@disk welcome"}, "busybox": {BusyBox: true}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newFleet(t, options)
			s.set("project", "site", record{"services": []string{"no such; unit"}})

			wantFields(t, s.exits(0, "fleet", "status", "all").get("data.status"), map[string]string{
				"#.components.0.version": `["1.1.0","1.1.0"]`, "0.components.0.version_source": "cached", "0.health": "",
			})
			wantFields(t, s.exits(0, "fleet", "exec", "all", "--check", "--", "true").get("data"), map[string]string{"exec_summary.skipped": "2"})
			s.wantConnections(0)

			wantFields(t, s.exits(0, "fleet", "check", "all").get("data"), map[string]string{
				"command": "fleet.check", "check.#.project_id": `["site","bare"]`, "check.0.components.0.remote_version": "1.0.0",
				"summary.projects_checked": "2", "summary.components_needs_update": "2",
			})
			s.wantConnections(1)

			live := s.exits(0, "fleet", "status", "all", "--live").get("data.status")
			wantFields(t, live, map[string]string{
				"#.components.0.version": `["1.0.0","1.1.0"]`, "#.components.0.version_source": `["live","cached"]`,
				"0.health.services.0.name": "no such; unit", "0.health.services.0.active": "false", "1.health.services": "",
			})
			wantText(t, live, "0.health.warnings", "no such; unit")
			wantText(t, live, "1.warnings.0", s.server.Home+"/it's bare/plugins/shop does not exist")
			for _, part := range []string{"uptime", "load.cpu_cores", "disk.total", "memory.used"} {
				if !live.Get("1.health." + part).Exists() {
					t.Errorf("health has no %s: %s", part, live)
				}
			}
			s.wantConnections(2)

			wantFields(t, s.exits(1, "fleet", "exec", "all", "--", `basename "$PWD"; ls plugins`).get("data"), map[string]string{
				"exec.#.status": `["success","failed"]`, "exec.0.stdout": "www\nshop\n", "exec.1.stdout": "it's bare\n", "exec.0.exit_code": "0",
			})
			s.wantConnections(3)

			wantFields(t, s.exits(0, "project", "status", "site").get("data"), map[string]string{"component_versions.0.version": "1.0.0"})
			wantFields(t, s.exits(0, "project", "status", "site", "--health-only").get("data"), map[string]string{
				"component_versions": "", "health.services.#": "1",
			})
		})
	}
}

func (s *shop) wantConnections(want int) {
	s.t.Helper()
	if got := s.server.Connections(); got != want {
		s.t.Errorf("the server has had %d connections, want %d", got, want)
	}
}

func TestFleetExecRunsSideBySideAndSharesItsInput(t *testing.T) {
	t.Parallel()
	s := newFleet(t, sshtest.Options{})
	// Each waits for the other, so one at a time the first would give up.
	const meet = `touch here; n=0; until [ -e ../www/here ] && [ -e ../it*/here ]; do n=$((n+1)); [ $n -lt 200 ] || exit 9; sleep 0.1; done; wc -c`
	cmd := s.command("fleet", "exec", "all", "--", meet)
	cmd.Stdin = strings.NewReader(strings.Repeat("x", 300_000))
	output, err := cmd.Output()
	must(t, err)
	wantFields(t, outcome{Stdout: string(output)}.get("data.exec"), map[string]string{"0.stdout": "300000\n", "1.stdout": "300000\n"})

	open, held, err := os.Pipe()
	must(t, err)
	defer func() { _, _ = open.Close(), held.Close() }()
	cmd = s.command("fleet", "exec", "all", "--", "true")
	cmd.Stdin = open
	must(t, cmd.Run())
}

func TestOverviewsNameAServerThatRefuses(t *testing.T) {
	t.Parallel()
	s := newFleet(t, sshtest.Options{})
	s.create("server", "shut", record{"host": s.server.Host, "port": s.server.Port, "user": "no-such-user"})
	s.set("project", "bare", record{"server_id": "shut"})
	s.edit(s.release("1.1.0", nil))

	wantFields(t, s.exits(1, "fleet", "check", "all", "--outdated").get("data"), map[string]string{
		"check.#(status==failed).error_code": "ssh.auth_failed", "check.#.components|@flatten": "[]",
		"summary.projects_failed": "1", "summary.components_up_to_date": "1", "summary.components_needs_update": "0",
	})
	wantFields(t, s.exits(1, "fleet", "exec", "all", "--", "true").get("data.exec"), map[string]string{
		"#.status": `["success","failed"]`, "1.error_code": "ssh.auth_failed", "1.exit_code": "",
	})
	wantFields(t, s.exits(0, "project", "status", "bare").get("data"), map[string]string{
		"error_code": "ssh.auth_failed", "health": "", "component_versions": "",
	})
	screen := s.atTerminal("fleet", "status", "all", "--live")
	for _, text := range []string{"UPTIME", "unavailable", "cannot connect"} {
		if !strings.Contains(screen, text) {
			t.Errorf("the screen lacks %q:\n%s", text, screen)
		}
	}
}
