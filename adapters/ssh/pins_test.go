//go:build unix

package ssh_test

import (
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
)

func TestPinnedHostKeys(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	name := knownName(server)
	ed25519, ecdsa := sshtest.Read(t, server.HostKey+".pub"), sshtest.Read(t, server.HostKey+"-ecdsa.pub")
	other := sshtest.NewKey(t, filepath.Join(server.Dir, "other"), "")
	fingerprint := strings.Fields(keygen(t, "-l", "-f", server.HostKey))[1]

	for label, test := range map[string]struct{ known, pins, refusal string }{
		"no known_hosts":           {"", ed25519, ""},
		"another type":             {name + ed25519, ecdsa, ""},
		"a line of ssh-keyscan":    {"", name + ecdsa, ""},
		"a fingerprint":            {"", fingerprint, ""},
		"the old and the new":      {name + ed25519, other + ed25519, ""},
		"another key":              {"", other, "not one of"},
		"a wrong pin":              {name + ed25519, other, "contradicts known_hosts"},
		"a wrong line":             {name + other, ed25519, "contradicts known_hosts"},
		"a fingerprint and a line": {name + other, fingerprint, "contradicts known_hosts"},
		"revoked":                  {"@revoked * " + ed25519, ed25519, "revoked"},
	} {
		t.Run(label, func(t *testing.T) {
			c, to := stranger(t, server, test.known, "StrictHostKeyChecking accept-new"), server.Destination()
			if to.HostKeys = test.pins; test.refusal == "" {
				c.reaches(to)
			} else {
				c.fails(to, ports.HostKeyRejected, test.refusal)
			}
			if sshtest.Read(t, c.path("known_hosts")) != test.known {
				t.Error("known_hosts has changed")
			}
		})
	}
	t.Run("a connection is not shared with other pins", func(t *testing.T) {
		c, to := stranger(t, server, name+ed25519), server.Destination()
		c.reaches(to)
		to.HostKeys = other
		c.fails(to, ports.HostKeyRejected, "host_keys")
	})
}
