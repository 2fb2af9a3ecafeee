//go:build unix

package sshtest

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"syscall"
	"testing"
)

// nobody is the user and group id of the account of that name.
const nobody = 65534

// account is who runs sshd, and so who can log in to it.
type account struct {
	name string
	// dropsRoot means that sshd runs as nobody, with env.
	dropsRoot bool
	env       []string
}

func chooseAccount(tb testing.TB, dir string, options Options) account {
	tb.Helper()
	current, err := user.Current()
	check(tb, err)
	chosen := account{name: current.Username, env: []string{}}
	home := filepath.Join(dir, "home")
	if options.Dropbear {
		home = dir // It must hold .ssh, while the login folder starts empty.
	}
	switch root := os.Geteuid() == 0; {
	case root && options.Unprivileged:
		// The real nobody has no shell. The session's sshd belongs to the user, as on a real server.
		chosen.name, chosen.dropsRoot = "nobody", true
		chosen.env = otherAccounts(tb, dir, home, chosen.name, nobody, nobody)
	case root && !options.Dropbear:
		check(tb, os.MkdirAll("/run/sshd", 0o755)) // sshd needs it only as root.
	default:
		// Only root can give a terminal to the group tty, so sshd is shown no such
		// group. Dropbear looks for keys nowhere but in the account's own folder.
		chosen.env = otherAccounts(tb, dir, home, chosen.name, os.Geteuid(), os.Getegid())
	}
	return chosen
}

// otherAccounts returns the environment in which nss_wrapper shows sshd one user and one group.
func otherAccounts(tb testing.TB, dir, home, name string, uid, gid int) []string {
	tb.Helper()
	libraries, _ := filepath.Glob("/usr/lib*/*/libnss_wrapper.so")
	if len(libraries) == 0 {
		tb.Fatal("libnss-wrapper is not installed: run scripts/install-tools.sh")
	}
	passwd, group := filepath.Join(dir, "passwd"), filepath.Join(dir, "group")
	Write(tb, passwd, fmt.Sprintf("%s:*:%d:%d::%s:/bin/sh\n", name, uid, gid, home))
	Write(tb, group, fmt.Sprintf("%s:*:%d:\n", name, gid))
	return []string{"LD_PRELOAD=" + libraries[0], "NSS_WRAPPER_PASSWD=" + passwd, "NSS_WRAPPER_GROUP=" + group}
}

// command prepares an sshd, which ends with its connection and needs no context.
func (a account) command(args []string) *exec.Cmd {
	sshd := exec.CommandContext(context.Background(), args[0], args[1:]...)
	sshd.Env, sshd.Dir = a.env, "/"
	// A daemon gives each connection a process group of its own.
	sshd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if a.dropsRoot {
		sshd.SysProcAttr.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	return sshd
}

func (a account) own(root string) error {
	if !a.dropsRoot {
		return nil
	}
	return filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return os.Lchown(path, nobody, nobody)
	})
}
