//go:build unix

package sshtest

import (
	"bufio"
	"errors"
	"os/exec"
	"path/filepath"
	"testing"
)

// StartAgent starts a real ssh-agent that holds the keys, and returns its socket.
func StartAgent(tb testing.TB, keys ...string) string {
	tb.Helper()
	socket := filepath.Join(scratchDir(tb), "agent")
	agent := exec.CommandContext(tb.Context(), find(tb, "ssh-agent"), "-D", "-a", socket)
	stdout, err := agent.StdoutPipe()
	check(tb, errors.Join(err, agent.Start()))
	tb.Cleanup(func() { _ = agent.Wait() }) // The test's context has killed it.
	// It prints its address once it is listening.
	_, err = bufio.NewReader(stdout).ReadString('\n')
	check(tb, err)

	add := exec.CommandContext(tb.Context(), find(tb, "ssh-add"), keys...)
	add.Env = []string{"SSH_AUTH_SOCK=" + socket}
	// With no arguments, ssh-add would load the user's own keys.
	if len(keys) > 0 {
		check(tb, add.Run())
	}
	return socket
}
