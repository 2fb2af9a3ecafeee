//go:build unix

// Package sshtest starts real OpenSSH and Dropbear servers on loopback for tests.
// It changes no account, and neither reads nor writes the user's own ~/.ssh.
package sshtest

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/ports"
)

// Options says how a server differs from a plain one, which has no SFTP.
type Options struct {
	// Config holds lines for sshd_config, which win over the standard ones.
	Config []string
	// Greeting is printed on both streams at each login.
	Greeting string
	// Shell is the login shell, such as tcsh. It defaults to sh.
	Shell string
	// BusyBox leaves only BusyBox's tools on PATH, sh among them.
	BusyBox bool
	// Unprivileged runs the server as nobody if the tests run as root. Files
	// that it must write then belong under Home, or need Own.
	Unprivileged bool
	// Dropbear runs Dropbear in place of OpenSSH. It takes no Config, and has no Log.
	Dropbear bool
}

// Server is an sshd behind a Relay. It stops when the test ends.
type Server struct {
	// Relay has the address to connect to, counts connections and breaks them.
	*Relay
	// User is the account to log in as, and Home its empty login folder.
	User, Home string
	// Dir holds the files below, and is the test's to add to.
	Dir string
	// Key is a private key that the server accepts.
	Key string
	// HostKey is the server's ed25519 private key. It also has one for ECDSA, in
	// HostKey+"-ecdsa". KnownHosts trusts the first, at the relay's address.
	HostKey, KnownHosts string
	// Config is an ssh_config, for HOMEBOY_SSH_CONFIG, that uses Key and KnownHosts.
	Config string

	tb      testing.TB
	account account
	// command is the server's program and its arguments.
	command []string
}

// Start starts a server.
func Start(tb testing.TB, options Options) *Server {
	tb.Helper()
	dir := scratchDir(tb)
	in := func(name string) string { return filepath.Join(dir, name) }
	s := &Server{
		tb: tb, Dir: dir, Home: in("home"), Key: in("id"), HostKey: in("host"), KnownHosts: in("known_hosts"), Config: in("ssh_config"),
	}
	s.account = chooseAccount(tb, dir, options)
	s.User = s.account.name
	check(tb, os.Mkdir(s.Home, 0o755))
	s.Authorize(NewKey(tb, s.Key, ""))
	NewKey(tb, s.HostKey, "")
	newECDSAKey(tb, s.HostKey+"-ecdsa")
	Write(tb, in("login"), s.loginScript(options))
	if options.Dropbear {
		s.command = s.setUpDropbear(options)
	} else {
		Write(tb, in("sshd_config"), s.sshdConfig(options))
		s.command = []string{find(tb, "sshd"), "-i", "-f", in("sshd_config"), "-E", in("sshd.log")}
	}
	s.Own(dir)

	s.Relay = s.NewRelay()
	Write(tb, s.Config, fmt.Sprintf("Host *\n IdentityFile %s\n IdentitiesOnly yes\n IdentityAgent none\n"+
		" UserKnownHostsFile %s\n GlobalKnownHostsFile /dev/null\n StrictHostKeyChecking yes\n", s.Key, s.KnownHosts))
	tb.Cleanup(func() {
		if tb.Failed() {
			tb.Logf("sshd's log:\n%s", s.Log())
		}
	})
	return s
}

// NewRelay gives the server one more address, which KnownHosts trusts. To a
// client, that is another server.
func (s *Server) NewRelay() *Relay {
	s.tb.Helper()
	relay := newRelay(s.tb, s.serve)
	Append(s.tb, s.KnownHosts, fmt.Sprintf("[%s]:%d %s", relay.Host, relay.Port, Read(s.tb, s.HostKey+".pub")))
	return relay
}

// Destination names the server to a dialer that uses Config.
func (s *Server) Destination() ports.Destination {
	return ports.Destination{Host: s.Host, User: s.User, Port: s.Port}
}

// Authorize adds a line to authorized_keys.
func (s *Server) Authorize(line string) {
	s.tb.Helper()
	Append(s.tb, filepath.Join(s.Dir, "authorized_keys"), strings.TrimSpace(line)+"\n")
}

// Log returns what sshd has logged.
func (s *Server) Log() string {
	text, _ := os.ReadFile(filepath.Join(s.Dir, "sshd.log")) // There is none before the first connection.
	return string(text)
}

// Own gives a tree to the server's user.
func (s *Server) Own(root string) {
	s.tb.Helper()
	check(s.tb, s.account.own(root))
}

func (s *Server) sshdConfig(options Options) string {
	return strings.Join(options.Config, "\n") + fmt.Sprintf(`
HostKey %[1]s-ecdsa
HostKey %[1]s
AuthorizedKeysFile %[2]s/authorized_keys
ForceCommand exec /bin/sh %[2]s/login
SetEnv HOME=%[3]s
PermitRootLogin yes
PermitUserRC no
PrintMotd no
PrintLastLog no
StrictModes no
UsePAM no
PasswordAuthentication no
KbdInteractiveAuthentication no
LogLevel VERBOSE
`, s.HostKey, s.Dir, s.Home)
}

// loginScript stands in for the account's entry: its home, shell and PATH.
func (s *Server) loginScript(options Options) string {
	shell := find(s.tb, cmp.Or(options.Shell, "sh"))
	script := fmt.Sprintf("export HOME=%s\ncd || exit\n", s.Home)
	if options.Greeting != "" {
		Write(s.tb, filepath.Join(s.Dir, "greeting"), options.Greeting)
		script += fmt.Sprintf("cat %[1]s/greeting; cat %[1]s/greeting >&2\n", s.Dir)
	}
	if options.BusyBox {
		tools := filepath.Join(s.Dir, "busybox")
		check(s.tb, os.Mkdir(tools, 0o755))
		check(s.tb, exec.CommandContext(s.tb.Context(), find(s.tb, "busybox"), "--install", "-s", tools).Run())
		script += "PATH=" + tools + "\n"
		if options.Shell == "" {
			shell = filepath.Join(tools, "sh")
		}
	}
	return script + fmt.Sprintf(`export SHELL=%s
set -- ${SSH_ORIGINAL_COMMAND:+-c "$SSH_ORIGINAL_COMMAND"}
unset SSH_ORIGINAL_COMMAND
exec "$SHELL" "$@"
`, shell)
}

// serve runs sshd for one connection, as inetd would. With no listener of its
// own, there is no port to race for and no daemon to leave behind.
func (s *Server) serve(conn *net.TCPConn) (*exec.Cmd, error) {
	socket, err := conn.File()
	if err != nil {
		return nil, err
	}
	defer func() { _ = socket.Close() }()
	sshd := s.account.command(s.command)
	sshd.Stdin, sshd.Stdout = socket, socket
	return sshd, sshd.Start()
}

// scratchDir is not the test's own TempDir, whose path another user cannot enter,
// and may hold characters that config files would need quoted.
func scratchDir(tb testing.TB) string {
	tb.Helper()
	dir, err := os.MkdirTemp("", "sshtest") //nolint:usetesting // See above.
	check(tb, err)
	tb.Cleanup(func() { _ = os.RemoveAll(dir) })
	check(tb, os.Chmod(dir, 0o755))
	dir, err = filepath.EvalSymlinks(dir)
	check(tb, err)
	return dir
}

func find(tb testing.TB, program string) string {
	tb.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		path, err = exec.LookPath(filepath.Join("/usr/sbin", program))
	}
	if err != nil {
		tb.Fatalf("%s is not installed: run scripts/install-tools.sh", program)
	}
	return path
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
