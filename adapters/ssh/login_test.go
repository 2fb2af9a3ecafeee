//go:build unix

package ssh_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
	"homeboy/ports/hosttest"
)

// keyless returns a user who trusts the server, but has no key yet.
func keyless(t *testing.T, server *sshtest.Server, config ...string) *client {
	t.Helper()
	return newClient(t, append(config, "UserKnownHostsFile "+server.KnownHosts)...)
}

func withKey(to ports.Destination, path string) ports.Destination {
	to.IdentityFile = path
	return to
}

// lockedKey makes a key that the server accepts, with the passphrase "sesame".
// One round of its key derivation keeps the tests quick.
func lockedKey(t *testing.T, server *sshtest.Server, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "locked")
	keygen(t, append([]string{"-q", "-t", "ecdsa", "-a", "1", "-N", "sesame", "-f", path}, args...)...)
	server.Authorize(sshtest.Read(t, path+".pub"))
	if err := os.Remove(path + ".pub"); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestConfiguredKeyGoesBeforeSevenWrongOnes(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	var wrong []string
	for i := range 7 {
		wrong = append(wrong, filepath.Join(server.Dir, fmt.Sprint("wrong", i)))
		sshtest.NewKey(t, wrong[i], "")
	}
	agent := "IdentityAgent " + sshtest.StartAgent(t, wrong...)
	keyless(t, server, agent).reaches(withKey(server.Destination(), server.Key))
	keyless(t, server, agent, "IdentityFile "+server.Key).reaches(server.Destination())
	expectCount(t, "refused keys", strings.Count(server.Log(), "Failed publickey"), 0)

	keyless(t, server, agent).fails(server.Destination(), ports.AuthRejected, "the agent's keys")
	expectCount(t, "connections", server.Connections(), 3)
}

func TestAgent(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	rsa := filepath.Join(server.Dir, "rsa")
	keygen(t, "-q", "-t", "rsa", "-b", "2048", "-N", "", "-f", rsa)
	server.Authorize(sshtest.Read(t, rsa+".pub"))
	socket, to := sshtest.StartAgent(t, rsa), server.Destination()
	user := func(config ...string) *client {
		c := keyless(t, server, config...)
		c.setenv("SSH_AUTH_SOCK", socket)
		return c
	}
	user().reaches(to)
	user("IdentityAgent none").reaches(withKey(to, rsa))
	user("IdentitiesOnly yes", "IdentityFile "+rsa+".pub").reaches(to)
	user("IdentitiesOnly yes").fails(to, ports.AuthRejected, "no usable key")
	user("IdentityAgent none").fails(to, ports.AuthRejected)
	user("IdentityAgent ~/dead.sock").fails(to, ports.AuthRejected, "dead.sock")

	keygen(t, "-q", "-p", "-a", "1", "-N", "sesame", "-f", rsa)
	c := user()
	c.reaches(withKey(to, rsa))
	expectCount(t, "secrets looked up for a key that the agent holds", c.lookups, 0)

	const list = "ssh-add -L"
	expectCount(t, "status without forwarding", hosttest.Capture(t, user().reaches(to), list, nil).Status, 2)
	expectWords(t, hosttest.Capture(t, user("ForwardAgent yes").reaches(to), list, nil).Stdout, "ssh-rsa")
	to.ForwardAgent = true
	expectWords(t, hosttest.Capture(t, user().reaches(to), list, nil).Stdout, "ssh-rsa")
	c = clientOf(t, server)
	c.reaches(to)
	expectWords(t, fmt.Sprint(c.warnings), "no agent is forwarded")
}

func TestDefaultKeys(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	c := keyless(t, server)
	c.setenv("SSH_AUTH_SOCK", c.path("dead.sock"))
	keygen(t, "-q", "-t", "ecdsa", "-a", "1", "-N", "sesame", "-f", c.path("id_ecdsa"))
	server.Authorize(sshtest.NewKey(t, c.path("id_ed25519"), ""))
	c.reaches(server.Destination())
	expectCount(t, "secrets looked up for a key that the server refuses", c.lookups, 0)
}

func TestServerKeyIsTheOnlyOneOffered(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	c := clientOf(t, server)
	sshtest.NewKey(t, c.path("wrong"), "")
	c.fails(withKey(server.Destination(), c.path("wrong")), ports.AuthRejected, c.path("wrong"), "authorized_keys")
	expectCount(t, "connections", server.Connections(), 1)

	sshtest.Write(t, c.path("page"), "<html>")
	c.fails(withKey(server.Destination(), c.path("page")), ports.AuthRejected, "not a usable private key")
	sshtest.Write(t, c.path("windows"), "\ufeff"+strings.ReplaceAll(sshtest.Read(t, server.Key), "\n", "\r\n"))
	c.reaches(withKey(server.Destination(), c.path("windows")))
}

func TestPasswordOnlyServer(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{Config: []string{"PubkeyAuthentication no", "PasswordAuthentication yes"}})
	clientOf(t, server).fails(server.Destination(), ports.AuthRejected, "asks for password")
}

func TestUserCertificate(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	ca, key := filepath.Join(server.Dir, "ca"), filepath.Join(server.Dir, "certified")
	server.Authorize("cert-authority " + sshtest.NewKey(t, ca, ""))
	sshtest.NewKey(t, key, "")
	keygen(t, "-s", ca, "-I", "me", "-n", server.User, key+".pub")
	to := server.Destination()

	keyless(t, server).reaches(withKey(to, key))
	keyless(t, server, "IdentityAgent "+sshtest.StartAgent(t, key)).reaches(to)
	if err := os.Rename(key+"-cert.pub", key+".crt"); err != nil {
		t.Fatal(err)
	}
	keyless(t, server).fails(withKey(to, key), ports.AuthRejected)
	keyless(t, server, "CertificateFile "+key+".crt").reaches(withKey(to, key))
}

func TestPassphrase(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	key := lockedKey(t, server)
	to, secret := withKey(server.Destination(), key), "ssh-key:"+key

	t.Run("asked once for a fleet, and stored", func(t *testing.T) {
		destinations := fleet(server, 20)
		c := keyless(t, server, "IdentityFile "+key)
		c.answers = []string{"sesame", "sesame"}
		c.reachesAll(destinations)
		expectCount(t, "questions", len(c.questions), 1)
		expectCount(t, "lookups", c.lookups, 1)
		c.restart()
		c.reaches(to)
		expectCount(t, "questions after the next run", len(c.questions), 1)
	})
	t.Run("no terminal", func(t *testing.T) {
		c := keyless(t, server)
		c.fails(to, ports.AuthRejected, "is not stored", "no terminal", secret)
		c.restart()
		c.secrets[secret] = "stale"
		c.fails(to, ports.AuthRejected, "stored, but wrong")
	})
	t.Run("wrong, then right", func(t *testing.T) {
		c := keyless(t, server)
		c.secrets[secret], c.answers = "stale", []string{"typo", "sesame"}
		c.reaches(to)
		expectWords(t, c.secrets[secret], "sesame")
	})
	t.Run("never right", func(t *testing.T) {
		c := keyless(t, server)
		c.answers = []string{"one", "two", "three", "sesame"}
		c.fails(to, ports.AuthRejected, "right passphrase")
		expectCount(t, "stored secrets", len(c.secrets), 0)
	})
	t.Run("old PEM format", func(t *testing.T) {
		c := keyless(t, server)
		c.answers = []string{"typo", "sesame"}
		c.reaches(withKey(to, lockedKey(t, server, "-m", "PEM")))
	})
}

func TestTheRightKeyComesBeforeTheServerHangsUp(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	config := []string{"IdentityAgent " + sshtest.StartAgent(t, server.Key)}
	for i := range 6 {
		wrong := filepath.Join(server.Dir, fmt.Sprint("wrong", i))
		sshtest.NewKey(t, wrong, "")
		config = append(config, "IdentityFile "+wrong)
	}
	keyless(t, server, config...).reaches(server.Destination())

	// Only the public half is on disk.
	lone := filepath.Join(server.Dir, "lone")
	sshtest.Write(t, lone+".pub", keygen(t, "-y", "-f", server.Key))
	keyless(t, server, append(config, "IdentitiesOnly yes", "IdentityFile "+lone)...).reaches(server.Destination())
}

func TestAServerThatTakesOneRSASignature(t *testing.T) {
	t.Parallel()
	key := filepath.Join(t.TempDir(), "rsa")
	keygen(t, "-q", "-t", "rsa", "-b", "2048", "-N", "", "-f", key)
	for _, algorithm := range []string{"rsa-sha2-512", "rsa-sha2-256"} {
		server := sshtest.Start(t, sshtest.Options{Config: []string{"PubkeyAcceptedAlgorithms " + algorithm}})
		server.Authorize(sshtest.Read(t, key+".pub"))
		keyless(t, server).reaches(withKey(server.Destination(), key))
	}
}

func TestAServerThatWrapsEachCommand(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{Config: []string{`ForceCommand eval "nice $SSH_ORIGINAL_COMMAND"`}})
	host, err := clientOf(t, server).dialer().Dial(t.Context(), server.Destination())
	if err != nil {
		t.Fatal(err)
	}
	if got := hosttest.Capture(t, host, `cat; [ "$(nice)" -gt 0 ]`, strings.NewReader("input")); got != (hosttest.Result{Stdout: "input"}) {
		t.Errorf("got %+v", got)
	}
}
