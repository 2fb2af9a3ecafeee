//go:build unix

package ssh_test

import (
	"bufio"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	crypto "golang.org/x/crypto/ssh"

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

func TestOpenSSHSharesOneConnection(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	c := choosing(clientOf(t, server))
	c.reachesAll([]ports.Destination{overOpenSSH(server), overOpenSSH(server), overOpenSSH(server)})
	host := c.reaches(overOpenSSH(server))
	expectCount(t, "connections", server.Connections(), 1)

	conn, err := host.DialTCP(t.Context(), net.JoinHostPort(server.Host, strconv.Itoa(server.Port)))
	if err != nil {
		t.Fatal(err)
	}
	greeting, err := bufio.NewReader(conn).ReadString('\n')
	if err := errors.Join(err, conn.Close()); err != nil || !strings.HasPrefix(greeting, "SSH-") {
		t.Errorf("through the server: %q, %v", greeting, err)
	}

	talk := hosttest.Start(t, host, "echo ready; cat")
	talk.Line()
	server.Cut()
	if _, err := talk.Wait(); !errors.Is(err, ports.ErrOutcomeUnknown) {
		t.Errorf("in mid-command: %v", err)
	}
	if _, err := host.Run(t.Context(), ports.Script{}); !errors.Is(err, ports.ErrNeverStarted) {
		t.Errorf("after the drop: %v", err)
	}
	c.reaches(overOpenSSH(server))
}

func TestTheUsersMasterIsUsedAndLeftRunning(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{Config: []string{"AllowTcpForwarding no"}})
	socket := filepath.Join(server.Dir, "master")
	startMaster(t, server, socket)
	for _, run := range []string{"first", "second"} {
		t.Run(run, func(t *testing.T) {
			host := choosing(keyless(t, server, "ControlPath "+socket)).reaches(server.Destination())
			if _, err := host.DialTCP(t.Context(), net.JoinHostPort(server.Host, strconv.Itoa(server.Port))); err == nil {
				t.Error("a forbidden connection was made")
			}
		})
	}
	expectCount(t, "connections", server.Connections(), 1)
}

func TestOpenSSHLeavesNoMasterForAJumpHost(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	socket := filepath.Join(server.Dir, "master")
	c := clientOf(t, server, "Host "+server.Host, "ProxyJump gate", "Host gate", "HostName "+server.Host, "User "+server.User,
		"Port "+strconv.Itoa(server.Port), "ControlMaster auto", "ControlPersist 5", "ControlPath "+socket)
	choosing(c).reaches(overOpenSSH(server))
	expectCount(t, "connections", server.Connections(), 2)
	if _, err := os.Stat(socket); err == nil {
		t.Error("the jump host has a master")
	}
}

func TestOpenSSHHonoursTheServersRecord(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	right, strangerFile := sshtest.Read(t, server.HostKey+".pub"), filepath.Join(server.Dir, "a 100% stranger")
	stranger := sshtest.NewKey(t, strangerFile, "")
	fingerprint := strings.Fields(keygen(t, "-lf", server.HostKey+".pub"))[1] + "\n"
	pinned := func(keys string) ports.Destination {
		to := withKey(overOpenSSH(server), server.Key)
		to.HostKeys = keys
		return to
	}
	revoked := filepath.Join(server.Dir, "revoked")
	sshtest.Write(t, revoked, "@revoked * "+right)
	for _, pins := range []string{right, fingerprint, stranger + fingerprint} {
		choosing(newClient(t, "BatchMode yes")).reaches(pinned(pins))
		choosing(newClient(t, "UserKnownHostsFile "+revoked)).fails(pinned(pins), ports.HostKeyRejected, "revoked")
	}
	choosing(newClient(t, "StrictHostKeyChecking no")).fails(pinned(stranger), ports.HostKeyRejected, "pinned")
	choosing(newClient(t, "KnownHostsCommand /bin/echo * "+right)).fails(pinned("SHA256:other\n"), ports.HostKeyRejected, "pinned")

	// ssh_config's key would get in, but the server's own is the only one.
	choosing(clientOf(t, server)).fails(withKey(overOpenSSH(server), strangerFile), ports.AuthRejected, "identity_file")
	choosing(clientOf(t, server)).fails(withKey(server.Destination(), strangerFile), ports.AuthRejected)
	server.Authorize(stranger)
	choosing(keyless(t, server)).reaches(withKey(overOpenSSH(server), strangerFile))
}

func TestOpenSSHAsksThroughHomeboy(t *testing.T) {
	t.Parallel()
	server := passwordServer(t)
	to, key := overOpenSSH(server), filepath.Join(server.Dir, "locked")
	secret := ports.PasswordSecret(to.User + "@" + to.Host)

	choosing(keyless(t, server)).fails(to, ports.AuthRejected, secret)
	expectCount(t, "passwords sent with none to send", strings.Count(server.Log(), "Failed password"), 0)
	typed := choosing(keyless(t, server))
	typed.secrets[secret], typed.answers = "outdated", []string{"sesame"}
	typed.reaches(to)

	keygen(t, "-q", "-t", "ed25519", "-a", "1", "-N", "four doors", "-f", key)
	server.Authorize(sshtest.Read(t, key+".pub"))
	choosing(keyless(t, server)).fails(withKey(to, key), ports.AuthRejected, "passphrase")
	choosing(newClient(t)).fails(withKey(to, key), ports.HostKeyRejected, "SHA256:")
	newcomer := choosing(newClient(t))
	newcomer.answers = []string{"yes", "typo", "four doors"}
	newcomer.reaches(withKey(to, key))
	expectWords(t, newcomer.secrets[ports.PassphraseSecret(key)], "four doors")
	expectWords(t, sshtest.Read(t, newcomer.path("known_hosts")), "ssh-ed25519")
}

func TestFailuresOfOpenSSHHaveKinds(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	for line, want := range map[string]ports.ConnectFailure{
		"ProxyCommand false":                         ports.Unreachable,
		"HostKeyAlias stranger":                      ports.HostKeyRejected,
		"RevokedHostKeys " + server.HostKey + ".pub": ports.HostKeyRejected,
		"PubkeyAuthentication no":                    ports.AuthRejected,
		"Ciphers aes128-cbc":                         ports.Misconfigured,
	} {
		choosing(clientOf(t, server, line)).fails(overOpenSSH(server), want)
	}
	before := server.Connections()
	choosing(clientOf(t, server, "HostKeyAlias stranger")).fails(server.Destination(), ports.HostKeyRejected)
	expectCount(t, "tries after a rejected host key", server.Connections()-before, 1)
}

func TestWithoutSSHTheOptionIsNamed(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	without := func(config ...string) *client {
		c := choosing(clientOf(t, server, config...))
		c.setenv("PATH", t.TempDir())
		return c
	}
	without("SetEnv A=b").fails(server.Destination(), ports.Misconfigured, "SetEnv", "not installed")
	without("RevokedHostKeys /none").fails(server.Destination(), ports.Misconfigured, "RevokedHostKeys")
	without().fails(overOpenSSH(server), ports.Misconfigured, "transport")
	without("Compression yes", "CheckHostIP no").reaches(server.Destination())
}

func TestASecurityKeyGoesToSSH(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	// Only the file's public half is read, and making a real one takes the device.
	public := crypto.Marshal(struct{ Type, Key, Application string }{crypto.KeyAlgoSKED25519, strings.Repeat("k", 32), "ssh:"})
	file := crypto.Marshal(struct {
		Cipher, KDF, Options string
		Keys                 uint32
		Public, Private      []byte
	}{Cipher: "none", KDF: "none", Keys: 1, Public: public})
	key := filepath.Join(server.Dir, "id_ed25519_sk")
	sshtest.Write(t, key, string(pem.EncodeToMemory(&pem.Block{Type: "OPENSSH PRIVATE KEY", Bytes: append([]byte("openssh-key-v1\x00"), file...)})))
	if !isOpenSSH(choosing(clientOf(t, server, "IdentityFile "+key)).reaches(server.Destination())) {
		t.Error("the built-in client was used")
	}
}

func isOpenSSH(host ports.Host) bool { return strings.Contains(fmt.Sprintf("%T", host), "openssh") }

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
