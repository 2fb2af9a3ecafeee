//go:build linux

package e2e_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// The accounts of a shared host. None needs to exist.
const (
	webUser    = 33
	deployUser = 4100
	// aclUser may read the site only through its access lists.
	aclUser = 4200
)

// isolated runs the test again as root, with mounts of its own that end with it.
// It reports true in that second run, which does the work.
func isolated(t *testing.T) bool {
	t.Helper()
	t.Parallel()
	if os.Getenv("E2E_ISOLATED") != "" {
		return true
	}
	self, err := os.Executable()
	must(t, err)
	line := []string{"unshare", "--mount", "env", "E2E_ISOLATED=1", "PATH=" + os.Getenv("PATH"), self, "-test.v", "-test.timeout=0", "-test.run=^" + t.Name() + "$"}
	if os.Geteuid() != 0 {
		line = append([]string{"sudo", "--non-interactive", "--preserve-env"}, line...)
	}
	output, err := exec.CommandContext(t.Context(), line[0], line[1:]...).CombinedOutput()
	if t.Logf("%s", output); err != nil || !strings.Contains(string(output), "--- PASS: "+t.Name()) {
		t.Fatalf("it failed as root, which other users reach by sudo: %v", err)
	}
	return false
}

// host is a kind of server that people have.
type host struct {
	// member deploys as a user in the web server's group, and not as root.
	member             bool
	dropbear, busyBox  bool
	perl, python, acls bool
	// private has the umask 077.
	private bool
	// preserves gives the component paths that the server owns.
	preserves bool
	// noStat has no way to tell a file's times.
	noStat bool
	// bash is its sh, as on Red Hat's systems.
	bash bool
	// hooks gives the component a hook and a health check.
	hooks bool
}

// hostMatrix has every pair of the account, the server, the tools, perl, ACLs, the umask and preserved paths, both with and without.
func hostMatrix() []host {
	return []host{
		{perl: true},
		{member: true, perl: true, preserves: true, acls: true, hooks: true},
		{member: true, dropbear: true, busyBox: true, private: true, preserves: true},
		{member: true, private: true, acls: true, hooks: true, bash: true},
		{busyBox: true, python: true, acls: true, preserves: true, hooks: true},
		{dropbear: true, perl: true, private: true, preserves: true, hooks: true, bash: true},
		{member: true, dropbear: true, busyBox: true, perl: true, acls: true},
		{busyBox: true, noStat: true, private: true},
	}
}

func (h host) String() string {
	words := []string{"root", "openssh", "gnu"}
	for i, instead := range []struct {
		has  bool
		word string
	}{
		{h.member, "member"},
		{h.dropbear, "dropbear"},
		{h.busyBox, "busybox"},
		{h.perl, "perl"},
		{h.python, "python"},
		{h.acls, "acls"},
		{h.private, "umask077"},
		{h.preserves, "preserves"},
		{h.noStat, "nostat"},
		{h.bash, "bash"},
		{h.hooks, "hooks"},
	} {
		if instead.has && i < 3 {
			words[i] = instead.word
		} else if instead.has {
			words = append(words, instead.word)
		}
	}
	return strings.Join(words, ",")
}

// rig is a shop on such a host, on a small disk of its own.
type rig struct {
	*shop
	host
	// dir holds the host's programs, and the files that steer them.
	dir string
}

const rigDisk = "size=12m"

// newRig needs isolated.
func newRig(t *testing.T, kind host) *rig {
	t.Helper()
	r := &rig{host: kind, dir: plainTempDir(t)}
	must(t, os.Chmod(r.dir, 0o777))
	must(t, syscall.Mkfifo(r.file("alive"), 0o600))
	must(t, os.Chmod(r.file("alive"), 0o666))
	r.installTools(t)
	r.loginAs(t, deployUser)
	r.shop = newShop(t, sshtest.Options{Dropbear: kind.dropbear, Shell: r.file("login")})
	must(t, syscall.Mount("site", r.Base, "tmpfs", 0, rigDisk))
	t.Cleanup(func() { _ = syscall.Unmount(r.Base, syscall.MNT_DETACH) })
	r.shell(r.Base, fmt.Sprintf("mkdir plugins && chown %d:%[1]d . plugins && chmod 775 . plugins", webUser))
	r.configure(record{"volatile": []string{"cache"}})
	if kind.preserves {
		r.configure(record{"preserve": []string{"data/uploads", ".env", "**/*.log"}})
	}
	if kind.hooks {
		r.configure(record{
			"hooks":        hooks("echo made >{{install_dir}}/by-hook"),
			"health_check": record{"command": "test ! -e {{install_dir}}/ill", "retries": 0},
		})
	}
	return r
}

func (r *rig) file(name string) string { return filepath.Join(r.dir, name) }

// installTools gives the host no more than it should need. Each program that
// changes files counts as a step, at which it can be held or made to fail.
func (r *rig) installTools(t *testing.T) {
	t.Helper()
	plain := strings.Fields("sh cat head tail ls readlink cmp id uname sed gzip setsid sleep dd stat cp")
	stepped := strings.Fields("find sha256sum tar mv ln rm mkdir chmod chown chgrp touch rmdir")
	if r.perl {
		stepped = append(stepped, "perl")
	}
	if r.acls {
		plain = append(plain, "getfacl", "setfacl")
	}
	script := "mkdir real tools; : >plan; chmod 666 plan\n"
	for i, tool := range append(stepped, plain...) {
		program := "$(command -v " + tool + ")"
		if r.busyBox && tool != "perl" && !strings.HasSuffix(tool, "facl") {
			program = "$(command -v busybox)"
		} else if r.bash && tool == "sh" {
			program = "$(command -v bash)"
		}
		switch script += fmt.Sprintf("ln -s %s real/%s\n", program, tool); {
		case i < len(stepped):
			script += "ln -s ../step tools/" + tool + "\n"
		case tool != "stat" || !r.noStat:
			script += "ln -s ../real/" + tool + " tools/\n"
		}
	}
	if r.python {
		script += "ln -s $(python3 -c 'import sys; print(sys.executable)') real/python3 && ln -s ../step tools/python3\n"
	}
	newSandbox(t, "filesystem").shell(r.dir, script)
	writeProgram(t, r.file("step"), strings.ReplaceAll(`if read -r left deed <DIR/plan; then
		echo "$((left - 1)) $deed" >DIR/plan
		if [ "$left" = 0 ] && [ "$deed" = refuse ]; then : >DIR/struck; echo "${0##*/}: Permission denied" >&2; exit 1; fi
		if [ "$left" = 0 ]; then : >DIR/held; while [ -e DIR/held ]; do sleep 0.01; done; fi
	fi
	[ ! -x DIR/"before-${0##*/}" ] || . DIR/"before-${0##*/}"
	exec DIR/real/"${0##*/}" "$@"`, "DIR", r.dir))
}

// loginAs chooses the member who deploys. It changes nothing on a host for root.
func (r *rig) loginAs(t *testing.T, user int) {
	t.Helper()
	line := "exec "
	if r.private {
		line = "umask 077; " + line
	}
	if r.member && user != 0 {
		line += fmt.Sprintf("setpriv --reuid %d --regid %[1]d --groups %d ", user, webUser)
	}
	writeProgram(t, r.file("login"), line+"env PATH="+r.file("tools")+" "+r.file("real/sh")+` "$@" 9<>`+r.file("alive"))
}

// before has the host run some shell, once, ahead of the next call of a tool.
func (r *rig) before(tool, script string) {
	r.t.Helper()
	writeProgram(r.t, r.file("before-"+tool), r.file("real/rm")+" "+r.file("before-"+tool)+"\n"+script)
}

// as runs a line in the target as another user, and reports whether it worked.
func (r *rig) as(user int, line string) bool {
	cmd := exec.CommandContext(r.t.Context(), "sh", "-c", "umask 022; "+line)
	cmd.Dir, cmd.SysProcAttr = r.Target, &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: uint32(user), Gid: uint32(user)}}
	return cmd.Run() == nil
}

func (r *rig) asWeb(line string) {
	r.t.Helper()
	if !r.as(webUser, line) {
		r.t.Fatalf("the web server could not run: %s", line)
	}
}

// fillDisk leaves about so many bytes free, until the function that it returns is called.
func (r *rig) fillDisk(free int64) (empty func()) {
	r.t.Helper()
	var disk syscall.Statfs_t
	must(r.t, syscall.Statfs(r.Base, &disk))
	filler, err := os.CreateTemp(r.Base, "filler")
	must(r.t, err)
	_, err = filler.Write(make([]byte, max(0, int64(disk.Bavail)*disk.Bsize-free)))
	must(r.t, errors.Join(err, filler.Close()))
	return func() { must(r.t, os.Remove(filler.Name())) }
}

// identity is all that would show if a path were moved, copied, linked or changed.
func (r *rig) identity(name string) string {
	var facts syscall.Stat_t
	if err := syscall.Lstat(filepath.Join(r.Target, name), &facts); err != nil {
		return err.Error()
	}
	return fmt.Sprint(facts.Ino, facts.Uid, facts.Gid, facts.Mode, facts.Nlink, facts.Size, facts.Ctim)
}

func (r *rig) awaitIdle() {
	r.t.Helper()
	waitFor(r.t, "the server's processes to end", stepper(r.dir).idle)
}
