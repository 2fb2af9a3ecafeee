//go:build unix

package ssh_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"homeboy/adapters/ssh"
	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
	"homeboy/ports/hosttest"
)

func TestStandardTiming(t *testing.T) {
	if got := fmt.Sprint(ssh.StandardTiming()); got != "{10s [2s 5s] 15s 3}" {
		t.Errorf("got %s", got)
	}
}

func TestSilentListenerTimesOut(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	server.Silence(true)
	c := clientOf(t, server)
	c.timing.Connect = 100 * time.Millisecond
	c.fails(server.Destination(), ports.Unreachable, "timed out after 100ms", "3 tries")
	c.fails(server.Destination(), ports.Unreachable)
	hosttest.Eventually(t, "the relay has seen three tries", func() bool { return server.Connections() >= 3 })
	expectCount(t, "connections", server.Connections(), 3)
}

func TestHandshakeCutShortIsTriedAgain(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	if _, err := clientOf(t, server, "ForwardAgent no").dialer().Dial(t.Context(), server.Destination()); err != nil {
		t.Fatal(err)
	}
	// The last 400 bytes or so are the session's opening and the signature.
	for _, bytes := range []int64{10, server.Sent() - 400} {
		relay := server.NewRelay()
		relay.CutAfter(bytes)
		to := server.Destination()
		to.Port = relay.Port
		clientOf(t, server).fails(to, ports.Unreachable, "handshake did not finish")
		expectCount(t, "connections", relay.Connections(), 3)
	}
}

func TestCancelledDialIsNotRemembered(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	server.Silence(true)
	c := clientOf(t, server)
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if _, err := c.dialer().Dial(ctx, server.Destination()); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v", err)
	}
	server.Silence(false)
	c.reaches(server.Destination())
}

func TestAliasIncludeAndMatch(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	c := clientOf(t, server, "Include more/*.conf", `Match originalhost web exec "test %r = `+server.User+`"`, fmt.Sprint("Port ", server.Port))
	sshtest.Write(t, c.path("more/web.conf"), "Host web\n HostName 127.0.0.1\n")
	c.reaches(ports.Destination{Host: "web", User: server.User, Port: 22})
}

func TestOwnPortBeatsTheConfig(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	other := server.NewRelay()
	clientOf(t, server, fmt.Sprint("Port ", other.Port), "User someone-else").reaches(server.Destination())
	expectCount(t, "connections to the config's port", other.Connections(), 0)
}

func TestChosenConfigFile(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	c := newClient(t, "NoSuchOption yes")
	c.fails(server.Destination(), ports.Misconfigured, "nosuchoption")

	c.restart()
	c.setenv("HOMEBOY_SSH_CONFIG", c.path("absent"))
	c.fails(server.Destination(), ports.Misconfigured, c.path("absent"))
	expectCount(t, "connections", server.Connections(), 0)

	c.restart()
	c.setenv("HOMEBOY_SSH_CONFIG", server.Config)
	c.reaches(server.Destination())
}

func TestJumpChainSharesEachJumpHost(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	outer, inner := server.NewRelay(), server.NewRelay()
	destinations := fleet(server, 4)
	c := clientOf(t, server,
		"Host outer", "HostName 127.0.0.1", fmt.Sprint("Port ", outer.Port), "User "+server.User,
		"Host inner", "HostName 127.0.0.1",
		"Host 127.0.0.1", fmt.Sprintf("ProxyJump outer,%s@inner:%d", server.User, inner.Port))
	c.reachesAll(destinations)
	talk := hosttest.Start(t, c.reaches(destinations[0]), "echo ready; cat")
	expectCount(t, "connections to the outer jump host", outer.Connections(), 1)
	expectCount(t, "connections to the inner jump host", inner.Connections(), 1)

	talk.Line()
	outer.Cut()
	if _, err := talk.Wait(); !errors.Is(err, ports.ErrOutcomeUnknown) {
		t.Errorf("after losing the jump host: %v", err)
	}
	c.reaches(destinations[0])
}

func TestJumpFailures(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	jump := server.NewRelay()
	config := []string{"Host jump", "HostName 127.0.0.1", fmt.Sprint("Port ", jump.Port), "User " + server.User, "Host 127.0.0.1", "ProxyJump jump"}

	server.Silence(true)
	c := clientOf(t, server, append(config, "ConnectTimeout 1")...)
	c.timing.Waits = nil
	c.fails(server.Destination(), ports.Unreachable, "timed out after 1s")

	jump.CutAfter(10)
	clientOf(t, server, config...).fails(server.Destination(), ports.Unreachable, "jump host")
	expectCount(t, "connections to the jump host", jump.Connections(), 1+3)

	clientOf(t, server, "Host a", "HostName 127.0.0.1", "ProxyJump b", "Host b", "HostName 127.0.0.1", "ProxyJump a").
		fails(ports.Destination{Host: "a", User: "u", Port: server.Port}, ports.Misconfigured, "loop")
}

func TestProxyCommand(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	c := clientOf(t, server, `ProxyCommand sh -c 'echo %r %h %% >used; exec nc %h %p'`)
	c.reaches(server.Destination())
	expectWords(t, sshtest.Read(t, filepath.Join(c.station.Home, "used")), server.User+" 127.0.0.1 %")

	clientOf(t, server, `ProxyCommand sh -c 'echo token expired >&2; exit 7'`).
		fails(server.Destination(), ports.Unreachable, "status 7", "token expired")
}

func TestHostileNamesStayData(t *testing.T) {
	t.Parallel()
	c := newClient(t, "ProxyCommand echo %h %r")
	for _, name := range []string{"-oProxyCommand=touch", "a;touch", "$(touch)", "a b", "a\nb"} {
		c.fails(ports.Destination{Host: name, User: "me", Port: 22}, ports.Misconfigured, "is not a host name")
		c.fails(ports.Destination{Host: "web", User: name, Port: 22}, ports.Misconfigured, "is not a user name")
	}
}

func TestAlgorithmListsAreHonoured(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{Config: []string{"Ciphers aes256-ctr,aes128-cbc", "KexAlgorithms ecdh-sha2-nistp256"}})
	for _, path := range []string{"", t.TempDir()} {
		with := func(line string) *client {
			c := clientOf(t, server, line)
			if path != "" {
				c.setenv("PATH", path)
			}
			return c
		}
		with("Ciphers aes128-cbc").reaches(server.Destination())
		with("Ciphers -aes256-*").fails(server.Destination(), ports.Misconfigured, "cipher")
		with("KexAlgorithms curve25519-sha256").fails(server.Destination(), ports.Misconfigured, "key exchange")
		with("MACs umac-64@openssh.com").fails(server.Destination(), ports.Misconfigured, "MACs allows none")
	}
}

func TestWithoutSSHInstalled(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	alias := []string{"Host web", "HostName 127.0.0.1", fmt.Sprint("Port=", server.Port)}
	to := ports.Destination{Host: "web", User: server.User, Port: 22}

	c := clientOf(t, server, alias...)
	c.setenv("PATH", t.TempDir())
	c.reaches(to)

	c = clientOf(t, server, slices.Concat(alias, []string{"Match user other", "Port 1"})...)
	c.setenv("PATH", t.TempDir())
	c.fails(to, ports.Misconfigured, "ssh is not installed", "match")
}

func TestRedirects(t *testing.T) {
	t.Parallel()
	for config, want := range map[string]bool{
		"":                                     false,
		"Host *;Port 2222":                     false,
		"Host *;ProxyCommand nc %h %p":         false,
		"Host web;HostName vm":                 false,
		"Host localhost;User me":               false,
		"Host localhost;User me;Host *;Port 2": false,
		"Host localhost;Port 2222":             true,
		"Host localhost;Port 2;Host *;Port 2":  true,
		"Host localhost *.vm *;ProxyJump gate": true,
		"Host local*;HostName vm":              true,
		"Host localhost;ProxyJump gate":        true,
		"Match host localhost;ProxyCommand x":  true,
	} {
		got, err := newClient(t, strings.Split(config, ";")...).dialer().Redirects(t.Context(), ports.Destination{Host: "localhost", User: "me", Port: 22})
		if got != want || err != nil {
			t.Errorf("with %q: got %v, error %v", config, got, err)
		}
	}
}
