//go:build unix

package ssh_test

import (
	"errors"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
)

// passwordServer takes the password "sesame".
func passwordServer(t *testing.T) *sshtest.Server {
	t.Helper()
	const hashOfSesame = "$6$testsalt$nPneQIA5YD.W4zq1AQ5Jw5NGoxvg1xS1Rf.UTUYywmed0c41.RSA2m4c1tLXGfNt.ShK8RHL3pvvVoOBIf6HU."
	server := sshtest.Start(t, sshtest.Options{Unprivileged: true, Config: []string{"PasswordAuthentication yes"}})
	accounts := filepath.Join(server.Dir, "passwd")
	sshtest.Write(t, accounts, strings.Replace(sshtest.Read(t, accounts), ":*:", ":"+hashOfSesame+":", 1))
	return server
}

func TestPasswordLogin(t *testing.T) {
	t.Parallel()
	server := passwordServer(t)
	to := server.Destination()
	secret := ports.PasswordSecret(to.User + "@" + to.Host)

	keyless(t, server).fails(to, ports.AuthRejected, "takes a password")
	expectCount(t, "passwords sent with none to send", strings.Count(server.Log(), "Failed password"), 0)

	stored := keyless(t, server)
	stored.secrets[secret] = "sesame"
	stored.reaches(to)

	typed := keyless(t, server)
	typed.secrets[secret], typed.answers = "outdated", []string{"typo", "sesame"}
	typed.reaches(to)
	expectCount(t, "questions", len(typed.questions), 2)

	wrong := keyless(t, server)
	wrong.secrets[secret] = "outdated"
	wrong.fails(to, ports.AuthRejected, "refused the password")
}

// Only PAM lets OpenSSH ask questions, and that needs a real account, so the library's server asks them here.
func TestAServersQuestions(t *testing.T) {
	t.Parallel()
	keyFile := filepath.Join(t.TempDir(), "host")
	public := sshtest.NewKey(t, keyFile, "")
	hostKey, keyErr := ssh.ParsePrivateKey([]byte(sshtest.Read(t, keyFile)))
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err := errors.Join(keyErr, err); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	config := &ssh.ServerConfig{KeyboardInteractiveCallback: func(_ ssh.ConnMetadata, ask ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
		answers, err := ask("", "", []string{"Password: ", "\x1b[2JCode: "}, []bool{false, false})
		if !slices.Equal(answers, []string{"sesame", "123456"}) {
			return nil, errors.Join(err, errors.New("wrong"))
		}
		return &ssh.Permissions{}, nil
	}}
	config.AddHostKey(hostKey)
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go func() { _, _, _, _ = ssh.NewServerConn(conn, config) }()
		}
	}()
	address, _ := listener.Addr().(*net.TCPAddr)
	to := ports.Destination{Host: "127.0.0.1", Port: address.Port, User: "me", HostKeys: public}

	c := newClient(t)
	c.secrets[ports.PasswordSecret("me@127.0.0.1")] = "sesame"
	c.fails(to, ports.AuthRejected, "Code")
	c.restart()
	c.questions, c.answers = nil, []string{"123456"}
	if _, err := c.dialer().Dial(t.Context(), to); err != nil || len(c.questions) != 1 || strings.Contains(c.questions[0], "\x1b") {
		t.Errorf("after the questions %q: %v", c.questions, err)
	}
}
