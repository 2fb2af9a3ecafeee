//go:build unix

package ssh_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"homeboy/adapters/process"
	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
	"homeboy/ports/hosttest"
)

// whoAndWhere shows the account, the server, a variable that was sent, and whether an agent was.
const whoAndWhere = `echo "$(id -u) $HOME ${LABEL-} ${SSH_AUTH_SOCK:+agent}"`

// world is the servers, keys and agents that all set-ups share.
type world struct {
	dir    string
	values map[string]string
}

func TestEachSetUpEndsAsWithSSH(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	for _, s := range slices.Concat(routeSetups(), trustSetups(), loginSetups()) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			want, said := w.withSSH(t, s)
			if (want != "") != s.in {
				t.Fatalf("ssh itself gave %q: %s", want, said)
			}
			for _, transport := range []ports.Transport{"", ports.TransportOpenSSH} {
				got, viaSSH, err := w.withHomeboy(t, s, transport)
				if got != want {
					t.Errorf("transport %q gave %q (%v), and ssh %q (%s)", transport, got, err, want, said)
				}
				if s.in && transport == "" && viaSSH != s.viaSSH {
					t.Errorf("the default choice used ssh: %v", viaSSH)
				}
			}
			if s.in {
				return
			}
			if got, _, _ := w.withHomeboy(t, s, ports.TransportBuiltin); got != "" {
				t.Errorf("the built-in client got in where ssh says: %s", said)
			}
		})
	}
}

func newWorld(t *testing.T) world {
	t.Helper()
	keys := t.TempDir()
	w := world{dir: keys, values: map[string]string{}}
	w.values["stranger"] = sshtest.NewKey(t, w.path("stranger"), "")
	keygen(t, "-q", "-t", "rsa", "-b", "1024", "-N", "", "-C", "", "-f", w.path("rsa"))
	w.values["rsa"] = sshtest.Read(t, w.path("rsa.pub"))
	accepted := sshtest.NewKey(t, w.path("id"), "") + w.values["rsa"]
	for _, cipher := range []string{"aes256-gcm@openssh.com", "chacha20-poly1305@openssh.com", "aes256-ctr"} {
		keygen(t, "-q", "-t", "ed25519", "-a", "1", "-N", "sesame", "-Z", cipher, "-f", w.path(cipher))
		accepted += sshtest.Read(t, w.path(cipher+".pub"))
	}
	start := func(name string, options sshtest.Options) *sshtest.Server {
		options.Config = append(options.Config, "AcceptEnv LABEL", "KexAlgorithms curve25519-sha256")
		server := sshtest.Start(t, options)
		server.Authorize(accepted)
		w.values[name] = strconv.Itoa(server.Port)
		w.values["known"] += sshtest.Read(t, server.KnownHosts)
		return server
	}
	certify := func(server *sshtest.Server, signing ...string) {
		keygen(t, append(signing, "-q", "-h", "-I", "box", "-n", "127.0.0.1", server.HostKey+".pub")...)
		sshtest.Append(t, filepath.Join(server.Dir, "sshd_config"), "HostCertificate "+server.HostKey+"-cert.pub\n")
	}
	first := start("port", sshtest.Options{})
	certify(start("second", sshtest.Options{}), "-s", w.path("stranger"))
	certify(start("odd", sshtest.Options{Config: []string{`HostKey "` + w.path("rsa") + `"`}}), "-s", w.path("rsa"), "-t", "ssh-rsa")
	start("umac", sshtest.Options{Config: []string{"Ciphers aes128-ctr", "MACs umac-128@openssh.com"}})
	w.values["unprivileged"] = start("nobody", sshtest.Options{Unprivileged: true}).User
	w.values["user"], w.values["main"], w.values["main.pub"] = first.User, sshtest.Read(t, first.HostKey+".pub"), first.HostKey+".pub"
	w.startHelpers(t, first)
	return w
}

// startHelpers starts two agents and a ControlMaster.
func (w world) startHelpers(t *testing.T, first *sshtest.Server) {
	t.Helper()
	sshtest.Write(t, w.path("limit"), "box "+w.values["main"])
	w.values["agent"] = sshtest.StartAgent(t, w.path("id"))
	w.values["limited"] = sshtest.StartAgent(t, "-H", w.path("limit"), "-h", "box", w.path("id"))
	// The test's own folder has too long a path for a socket.
	w.values["dir"] = filepath.Join(first.Dir, "k")
	if err := os.Symlink(w.dir, w.values["dir"]); err != nil {
		t.Fatal(err)
	}
	startMaster(t, first, w.values["dir"]+"/live-"+w.values["port"])
}

func startMaster(t *testing.T, server *sshtest.Server, socket string) {
	t.Helper()
	master := exec.CommandContext(t.Context(), "ssh", "-F", server.Config, "-MN", "-S", socket, "-p", strconv.Itoa(server.Port), "-l", server.User, server.Host)
	if err := master.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = master.Wait() }) // The test's context has killed it.
	hosttest.Eventually(t, "the master is live", func() bool {
		_, err := os.Stat(socket)
		return err == nil
	})
}

func (w world) path(name string) string { return filepath.Join(w.dir, name) }

// user returns someone new with the set-up, who has a passphrase stored and no terminal.
func (w world) user(t *testing.T, s setup) *client {
	t.Helper()
	c := newClient(t)
	c.timing.Waits = nil
	config, known := c.station.Home+"/config", c.station.Home+"/known"
	pairs := []string{";", "\n", "{config}", `"` + config + `"`}
	for name, value := range w.values {
		pairs = append(pairs, "{"+name+"}", strings.TrimSpace(value))
	}
	fill := strings.NewReplacer(pairs...).Replace
	if !strings.Contains(s.config, "IdentityFile") {
		s.config += ";Host *;IdentityFile {dir}/id"
	}
	if s.known == "" {
		s.known = "{known};[localhost]:{port} {main}"
	}
	sshtest.Write(t, known, fill(s.known+";"))
	sshtest.Write(t, config, fill(s.config+`;Host *;HostName 127.0.0.1;Port {port};User {user};GlobalKnownHostsFile /dev/null;UserKnownHostsFile "`+known+`";`))
	c.setenv("HOMEBOY_SSH_CONFIG", config)
	c.setenv("LABEL", "sent")
	if s.agent != "" {
		c.setenv("SSH_AUTH_SOCK", w.values[s.agent])
	}
	if _, key, named := strings.Cut(s.config, "IdentityFile "); named {
		c.secrets[ports.PassphraseSecret(fill(key))] = "sesame"
	}
	return c
}

// withSSH returns nothing if ssh does not get in. Its user types the passphrase at every question.
func (w world) withSSH(t *testing.T, s setup) (output, said string) {
	t.Helper()
	c := w.user(t, s)
	askpass := filepath.Join(c.station.Home, "askpass")
	var stdout, stderr bytes.Buffer
	// The shell writes the script, since one that this process has had open may be busy.
	const line = `printf '#!/bin/sh\ncase $1 in *passphrase*) echo sesame;; *) echo no;; esac\n' >"$SSH_ASKPASS"; chmod +x "$SSH_ASKPASS"; exec ssh "$@"`
	if _, err := process.New(c.station).Run(t.Context(), ports.Process{
		Args: []string{"sh", "-c", line, "sh", "-T", "-F", c.station.Getenv("HOMEBOY_SSH_CONFIG"), "box", whoAndWhere},
		Env:  []string{"SSH_ASKPASS=" + askpass, "SSH_ASKPASS_REQUIRE=force"}, Stdout: &stdout, Stderr: &stderr,
	}); err != nil {
		t.Fatal(err)
	}
	return stdout.String(), stderr.String()
}

func (w world) withHomeboy(t *testing.T, s setup, transport ports.Transport) (output string, viaSSH bool, err error) {
	t.Helper()
	host, err := choosing(w.user(t, s)).dial(ports.Destination{Host: "box", Port: 22, Transport: transport})
	if err != nil {
		return "", false, err
	}
	return hosttest.Capture(t, host, whoAndWhere, nil).Stdout, isOpenSSH(host), nil
}
