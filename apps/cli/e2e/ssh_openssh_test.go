//go:build unix

package e2e_test

import (
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports/hosttest"
)

func TestDeployAndRollbackOverOpenSSH(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.exits(2, "server", "set", "web", `{"transport": "telnet"}`)
	s.set("server", "web", record{"transport": "openssh"})
	first, _ := s.ship("1.0.0", tree{"a.php": "one"})
	second, _ := s.ship("1.1.0", tree{"b.php": "two"})
	s.wantLive(second)
	s.exits(0, "rollback", "site", "shop")
	s.wantLive(first)
}

func TestAKilledHomeboyLeavesNoSSH(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	// ssh runs this command as its child, with the variables that it was given.
	noted := filepath.Join(s.server.Dir, "noted")
	sshtest.Write(t, s.server.Config, `KnownHostsCommand /bin/sh -c "echo $PPID $SSH_ASKPASS >`+noted+"\"\n"+sshtest.Read(t, s.server.Config))
	gate := s.newGate()
	homeboy, wait := s.start("ssh", "site", gate.command())
	gate.await()
	pid, askpass, _ := strings.Cut(strings.TrimSpace(sshtest.Read(t, noted)), " ")
	if !hosttest.Running(t, pid) || !exists(askpass) {
		t.Fatalf("no ssh %s with %s", pid, askpass)
	}
	must(t, homeboy.Kill())
	wait()
	waitFor(t, "ssh and its folder to go", func() bool { return !hosttest.Running(t, pid) && !exists(filepath.Dir(askpass)) })
	gate.open()
}
