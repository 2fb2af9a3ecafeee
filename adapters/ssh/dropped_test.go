//go:build unix

package ssh_test

import (
	"errors"
	"net"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
)

// droppingServer stands in for the server, and closes its first sessions unanswered.
func droppingServer(t *testing.T, server *sshtest.Server, drops int) (*client, ports.Destination) {
	t.Helper()
	key, keyErr := ssh.ParsePrivateKey([]byte(sshtest.Read(t, server.HostKey)))
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err := errors.Join(keyErr, err); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	config := &ssh.ServerConfig{NoClientAuth: true}
	config.AddHostKey(key)
	go func() {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		_, sessions, requests, err := ssh.NewServerConn(conn, config)
		if err != nil {
			return
		}
		go ssh.DiscardRequests(requests)
		for session := range sessions {
			if channel, requests, err := session.Accept(); err == nil {
				if drops--; drops < 0 {
					serveCommand(t, server.Home, channel, <-requests)
				}
				_ = channel.Close()
			}
		}
	}()
	to := server.Destination()
	to.Port = listener.Addr().(*net.TCPAddr).Port
	return clientOf(t, server, "StrictHostKeyChecking accept-new"), to
}

func serveCommand(t *testing.T, dir string, channel ssh.Channel, request *ssh.Request) {
	t.Helper()
	var asked struct{ Command string }
	if request == nil || ssh.Unmarshal(request.Payload, &asked) != nil || request.Reply(true, nil) != nil {
		return
	}
	shell := exec.CommandContext(t.Context(), "sh", "-c", asked.Command)
	shell.Dir, shell.Stdin, shell.Stdout, shell.Stderr = dir, channel, channel, channel.Stderr()
	if shell.Run() == nil {
		_, _ = channel.SendRequest("exit-status", false, make([]byte, 4))
	}
}

func TestSessionClosedBeforeItStartsIsOpenedAgain(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	c, to := droppingServer(t, server, 4)
	host, err := c.dialer().Dial(t.Context(), to)
	if err == nil {
		_, err = host.Run(t.Context(), ports.Script{Text: "echo ran >>runs"})
	}
	if err != nil {
		t.Fatal(err)
	}
	expectCount(t, "runs", strings.Count(sshtest.Read(t, filepath.Join(server.Home, "runs")), "ran"), 1)
}

func TestServerThatClosesEverySession(t *testing.T) {
	t.Parallel()
	c, to := droppingServer(t, sshtest.Start(t, sshtest.Options{}), 1000)
	host, err := c.dialer().Dial(t.Context(), to)
	if err == nil {
		_, err = host.Run(t.Context(), ports.Script{Text: "true"})
	}
	if !errors.Is(err, ports.ErrNeverStarted) || !strings.Contains(err.Error(), "closed it before it started") {
		t.Errorf("got %v", err)
	}
}
