//go:build unix

package ssh_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
)

// stranger returns a user with the server's key, whose known_hosts has the text.
func stranger(t *testing.T, server *sshtest.Server, known string, config ...string) *client {
	t.Helper()
	c := newClient(t, append(config, "IdentityFile "+server.Key)...)
	sshtest.Write(t, c.path("known_hosts"), known)
	return c
}

func knownName(server *sshtest.Server) string { return fmt.Sprintf("[127.0.0.1]:%d ", server.Port) }

func TestKnownHosts(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	name, to := knownName(server), server.Destination()
	ed25519, ecdsa := sshtest.Read(t, server.HostKey+".pub"), sshtest.Read(t, server.HostKey+"-ecdsa.pub")
	other := sshtest.NewKey(t, filepath.Join(server.Dir, "other"), "")

	for label, known := range map[string]string{
		"only ed25519":        name + ed25519,
		"only ECDSA":          name + ecdsa,
		"an old key as well":  name + other + name + ed25519,
		"patterns":            "web,[127.0.0.?]:* " + ed25519,
		"without the port":    "127.0.0.1 " + ecdsa,
		"unparsable lines":    "<<<<<<< HEAD\n@ @\n|1|x|! " + other + name + "ssh-new AAAA\n" + name + ed25519,
		"BOM, CRLF, comments": "\ufeff" + name + strings.TrimSpace(ed25519) + " added by me on Monday\r\n",
	} {
		t.Run(label, func(t *testing.T) { stranger(t, server, known).reaches(to) })
	}
	t.Run("hashed", func(t *testing.T) {
		c := stranger(t, server, name+ecdsa)
		keygen(t, "-H", "-f", c.path("known_hosts"))
		expectWords(t, sshtest.Read(t, c.path("known_hosts")), "|1|")
		c.reaches(to)
	})
	t.Run("several files and an alias", func(t *testing.T) {
		c := stranger(t, server, name+other, `UserKnownHostsFile ~/.ssh/absent ~/.ssh/known_hosts "~/.ssh/my hosts"`, "HostKeyAlias Shop")
		sshtest.Write(t, c.path("my hosts"), "shop "+ed25519)
		c.reaches(to)
	})
	t.Run("negated", func(t *testing.T) {
		stranger(t, server, "[*]:*,![127.*]:* "+ed25519).fails(to, ports.HostKeyRejected, "not known")
	})
	t.Run("revoked", func(t *testing.T) {
		stranger(t, server, name+ed25519+"@revoked * "+ed25519).fails(to, ports.HostKeyRejected, "revoked", "known_hosts:2")
	})
}

func TestChangedKeyAlwaysFails(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	known := knownName(server) + sshtest.NewKey(t, filepath.Join(server.Dir, "old"), "")
	for i, policy := range []string{"yes", "ask", "accept-new", "no"} {
		c := stranger(t, server, known, "StrictHostKeyChecking "+policy)
		c.answers = []string{"yes"}
		c.fails(server.Destination(), ports.HostKeyRejected, "has changed", "known_hosts:1", "ssh-keygen -R")
		expectCount(t, "connections", server.Connections(), i+1)
		if len(c.questions) > 0 || sshtest.Read(t, c.path("known_hosts")) != known {
			t.Errorf("with %s, it asked %q or changed the file", policy, c.questions)
		}
	}
}

func TestUnknownHost(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	to := server.Destination()
	fingerprint := strings.Fields(keygen(t, "-l", "-f", server.HostKey))[1]

	t.Run("no terminal", func(t *testing.T) {
		stranger(t, server, "").fails(to, ports.HostKeyRejected, fingerprint, "accept-new", strings.TrimSpace(sshtest.Read(t, server.KnownHosts)))
	})
	t.Run("no question allowed", func(t *testing.T) {
		for _, line := range []string{"StrictHostKeyChecking yes", "BatchMode yes"} {
			c := stranger(t, server, "", line)
			c.answers = []string{"yes"}
			c.fails(to, ports.HostKeyRejected, fingerprint)
		}
	})
	t.Run("declined", func(t *testing.T) {
		c := stranger(t, server, "")
		c.answers = []string{"no"}
		c.fails(to, ports.HostKeyRejected, "did not trust")
		expectCount(t, "bytes in known_hosts", len(sshtest.Read(t, c.path("known_hosts"))), 0)
	})
	t.Run("trusted after a long think", func(t *testing.T) {
		c := stranger(t, server, "")
		c.answers, c.delay = []string{"yes"}, 2200*time.Millisecond
		c.timing.Connect, c.timing.Waits = 2*time.Second, nil
		c.reaches(to)
		expectWords(t, c.questions[0], fingerprint)
		c.restart()
		c.reaches(to)
	})
	t.Run("accept-new", func(t *testing.T) {
		c := stranger(t, server, "# no final newline", "StrictHostKeyChecking accept-new", "HashKnownHosts yes")
		c.reaches(to)
		expectWords(t, keygen(t, "-F", strings.TrimSpace(knownName(server)), "-f", c.path("known_hosts")), "|1|", "line 2")
		expectWords(t, fmt.Sprint(c.warnings), fingerprint)
	})
}

func TestHostCertificate(t *testing.T) {
	t.Parallel()
	certificate := filepath.Join(t.TempDir(), "host")
	server := sshtest.Start(t, sshtest.Options{Config: []string{"HostCertificate " + certificate + "-cert.pub"}})
	ca := filepath.Join(server.Dir, "ca")
	public := sshtest.NewKey(t, ca, "")
	sshtest.Write(t, certificate+".pub", sshtest.Read(t, server.HostKey+".pub"))
	keygen(t, "-s", ca, "-h", "-I", "web", "-n", "127.0.0.1", certificate+".pub")

	to, trusted := server.Destination(), "@cert-authority * "+public
	stranger(t, server, trusted).reaches(to)
	stranger(t, server, sshtest.Read(t, server.KnownHosts)).reaches(to)
	stranger(t, server, trusted, "HostKeyAlias other").fails(to, ports.HostKeyRejected, "certificate", "principal")
	stranger(t, server, trusted+"@revoked * "+public).fails(to, ports.HostKeyRejected, "revoked")
	stranger(t, server, "@cert-authority *.example.test "+public).fails(to, ports.HostKeyRejected, "not known")
}

func TestACertificateSignedWithSHA1IsNotTrusted(t *testing.T) {
	t.Parallel()
	certificate := filepath.Join(t.TempDir(), "host")
	server := sshtest.Start(t, sshtest.Options{Config: []string{"HostCertificate " + certificate + "-cert.pub"}})
	ca := filepath.Join(server.Dir, "ca")
	keygen(t, "-q", "-t", "rsa", "-b", "2048", "-N", "", "-f", ca)
	sshtest.Write(t, certificate+".pub", sshtest.Read(t, server.HostKey+".pub"))
	keygen(t, "-s", ca, "-t", "ssh-rsa", "-h", "-I", "web", "-n", "127.0.0.1", certificate+".pub")
	stranger(t, server, "@cert-authority * "+sshtest.Read(t, ca+".pub")).fails(server.Destination(), ports.HostKeyRejected, "too weak")
}
