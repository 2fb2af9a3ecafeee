//go:build unix

package ssh_test

import (
	"os"
	"sync"
	"testing"

	"homeboy/adapters/ssh"
	"homeboy/adapters/ssh/openssh"
	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
	"homeboy/ports/hosttest"
)

// TestMain lets ssh run this program as its SSH_ASKPASS.
func TestMain(m *testing.M) {
	if status, asked := openssh.Askpass(os.Args, os.Getenv, os.Stdout); asked {
		os.Exit(status)
	}
	os.Exit(m.Run())
}

func TestConformanceOverOpenSSH(t *testing.T) {
	for name, options := range map[string]sshtest.Options{
		"tcsh with a greeting":      {Shell: "tcsh", Greeting: "Welcome!\nIt's a fine day"},
		"BusyBox and MaxSessions 1": {BusyBox: true, Config: []string{"MaxSessions 1"}},
		"bash and not root":         {Shell: "bash", Unprivileged: true},
		"Dropbear":                  {Dropbear: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := sshtest.Start(t, options)
			hosttest.Run(t, choosing(clientOf(t, server)).reaches(overOpenSSH(server)), server.Home)
		})
	}
}

// choosing gives a user both clients, as the program does.
func choosing(c *client) *client {
	builtin := c.dialer
	c.chooser = sync.OnceValue(func() ports.Dialer {
		chooser, closeAll := ssh.NewChooser(builtin(), c.station, c, c)
		c.t.Cleanup(closeAll)
		return chooser
	})
	return c
}

func overOpenSSH(server *sshtest.Server) ports.Destination {
	to := server.Destination()
	to.Transport = ports.TransportOpenSSH
	return to
}
