package e2e_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
	"homeboy/domain/remote"
)

func TestOverARootLoginAToolRunsAsTheSitesOwner(t *testing.T) {
	if !isolated(t) {
		return
	}
	top := plainTempDir(t)
	base := filepath.Join(top, "it's a site")
	writeTree(t, base, tree{"wp-content/uploads/a": "", ".git/HEAD": ""})
	box := boxWithShellTool(t, base)
	const who = `echo "$(id -u):$(id -g) $USER ${PWD##*/}"`
	want := func(user string) {
		t.Helper()
		if got := box.exits(0, "do", "site", who, "sh").get("data.stdout").Str; got != user+" it's a site\n" {
			t.Errorf("ran as %q, want %q", got, user)
		}
	}
	box.shell(base, "chown -R 4100 .git")
	want("0:0 root")
	box.shell(base, "chown www-data:root wp-content/uploads")
	want("33:33 www-data")
	box.shell(base, "chown 4100:4101 .")
	want("4100:4101 4100")
	box.set("project", "site", record{"run_as": "nobody"})
	want("65534:65534 nobody")
	if got := box.atTerminal("do", "site", "test -t 0 && id -un", "sh"); got != "nobody\n" {
		t.Errorf("at a terminal it ran as %q", got)
	}
	box.set("project", "site", record{"run_as": "root"})
	want("0:0 root")
	box.set("project", "site", record{"run_as": "$(absent)"})
	wantText(t, box.exits(126, "do", "site", who, "sh").get("data"), "stderr", "run_as names $(absent)")
}

func TestAsOwnerKeepsItsCommandOutOfProcessLists(t *testing.T) {
	if !isolated(t) {
		return
	}
	box, bin := newSandbox(t, "filesystem"), plainTempDir(t)
	box.shell(bin, "for tool in sh id find ls head getent cat env true; do ln -s $(which $tool) .; done")
	const command = `: hush-hush; id -un; echo "$PATH" $#; cat /proc/$$/cmdline /proc/$PPID/cmdline; env`
	writeTree(t, box.Dir, tree{"script": remote.AsOwner(bin, "www-data", command+"\n: "+strings.Repeat("long ", 1<<16))})
	run := "PATH=" + bin + " sh script 2>&1 || echo status $?"
	if got := box.shell(box.Dir, run); !strings.Contains(got, "neither setpriv nor su") || !strings.HasSuffix(got, "status 126") {
		t.Errorf("with no way to change user: %q", got)
	}
	for _, tool := range []string{"su", "setpriv"} {
		box.shell(bin, "ln -s $(which "+tool+") .")
		if got := box.shell(box.Dir, run); !strings.HasPrefix(got, "www-data\n"+bin+" 0\n") || strings.Contains(got, "hush") {
			t.Errorf("by %s: %q", tool, got)
		}
	}
}

func TestAnExtensionsHooksRunAsItsToolDoes(t *testing.T) {
	if !isolated(t) {
		return
	}
	s := newShop(t, sshtest.Options{})
	seen := plainTempDir(t)
	must(t, os.Chmod(seen, 0o777))
	sshtest.Write(t, filepath.Join(s.ConfigDir, "extensions", "kit", "kit.json"), asJSON(t, record{
		"name": "Kit", "version": "1.0.0", "cli": record{"tool": "kt", "command_template": "true", "run_as_owner": true},
		"hooks": hooks("id -un >" + seen + "/extension"),
	}))
	s.configure(record{"extensions": record{"kit": record{}}, "hooks": hooks("id -un >" + seen + "/own")})
	s.shell(s.Base, "chown www-data .")
	s.ship("1.0.0", tree{"a": "a"})
	if got := s.shell(seen, "cat extension own"); got != "www-data\nroot" {
		t.Errorf("the hooks ran as %q", got)
	}
}
