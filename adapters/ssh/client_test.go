//go:build unix

package ssh_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"homeboy/adapters/process"
	"homeboy/adapters/ssh"
	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
	"homeboy/ports/hosttest"
)

// client is a user with a scratch home, who may be at a terminal.
type client struct {
	t       *testing.T
	station ports.Workstation
	timing  ssh.Timing
	dialer  func() *ssh.Dialer
	// chooser is nil for a user with only the built-in client.
	chooser func() ports.Dialer

	mu sync.Mutex
	// answers are typed in turn, after delay. With none, there is no terminal.
	answers             []string
	delay               time.Duration
	questions, warnings []string
	secrets             map[string]string
	lookups             int
}

// newClient returns a user whose ~/.ssh/config has the lines.
func newClient(t *testing.T, config ...string) *client {
	t.Helper()
	home := t.TempDir()
	c := &client{
		t: t, secrets: map[string]string{},
		station: ports.Workstation{Home: home, WorkDir: home, User: "me", Env: []string{"PATH=" + os.Getenv("PATH"), "HOME=" + home}},
		timing:  ssh.Timing{Connect: time.Minute, Waits: []time.Duration{0, 0}, AliveInterval: time.Minute, AliveCount: 3},
	}
	sshtest.Write(t, c.path("config"), strings.Join(config, "\n")+"\nHost *\nGlobalKnownHostsFile /dev/null\n")
	c.restart()
	return c
}

// clientOf returns a user who can log in to the server. The lines come first.
func clientOf(t *testing.T, server *sshtest.Server, config ...string) *client {
	t.Helper()
	return newClient(t, append(config, sshtest.Read(t, server.Config))...)
}

// restart begins a new run of Homeboy, which remembers nothing.
func (c *client) restart() {
	c.dialer = sync.OnceValue(func() *ssh.Dialer {
		dialer, closeAll := ssh.NewDialer(c.station, c.timing, process.New(c.station), c, c, c)
		c.t.Cleanup(closeAll)
		return dialer
	})
}

func (c *client) dial(to ports.Destination) (ports.Host, error) {
	if c.chooser != nil {
		return c.chooser().Dial(c.t.Context(), to)
	}
	return c.dialer().Dial(c.t.Context(), to)
}

func (c *client) path(name string) string { return filepath.Join(c.station.Home, ".ssh", name) }

func (c *client) setenv(name, value string) { c.station.Env = append(c.station.Env, name+"="+value) }

// reaches fails the test unless a script runs at the destination.
func (c *client) reaches(to ports.Destination) ports.Host {
	c.t.Helper()
	host, err := c.dial(to)
	if err != nil {
		c.t.Fatal(err)
	}
	if got := hosttest.Capture(c.t, host, "echo here", nil); got != (hosttest.Result{Stdout: "here\n"}) {
		c.t.Fatalf("got %+v", got)
	}
	return host
}

// reachesAll dials side by side.
func (c *client) reachesAll(destinations []ports.Destination) {
	var dials sync.WaitGroup
	for _, to := range destinations {
		dials.Go(func() {
			if _, err := c.dial(to); err != nil {
				c.t.Error(err)
			}
		})
	}
	dials.Wait()
}

// fails expects a failure whose message or hints have the words.
func (c *client) fails(to ports.Destination, want ports.ConnectFailure, words ...string) {
	c.t.Helper()
	_, err := c.dial(to)
	failure, ok := errors.AsType[*ports.ConnectError](err)
	if !ok || failure.Failure != want {
		c.t.Fatalf("got %#v (%[1]v), want failure %d", err, want)
	}
	expectWords(c.t, fmt.Sprint(failure, failure.Hints), words...)
}

func expectWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q lacks %q", text, word)
		}
	}
}

func expectCount(t *testing.T, what string, got, want int) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %d, want %d", what, got, want)
	}
}

// fleet returns that many addresses of one server.
func fleet(server *sshtest.Server, size int) []ports.Destination {
	var destinations []ports.Destination
	for range size {
		to := server.Destination()
		to.Port = server.NewRelay().Port
		destinations = append(destinations, to)
	}
	return destinations
}

func keygen(t *testing.T, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "ssh-keygen", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("ssh-keygen %v: %v: %s", args, err, out)
	}
	return string(out)
}

func (c *client) ask(question string) (string, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.answers) == 0 {
		return "", ports.ErrNoTerminal
	}
	time.Sleep(c.delay)
	answer := c.answers[0]
	c.answers, c.questions = c.answers[1:], append(c.questions, question)
	return answer, nil
}

func (c *client) Confirm(_ context.Context, question string) (bool, error) {
	answer, err := c.ask(question)
	return answer == "yes", err
}

func (c *client) AskSecret(_ context.Context, question string) (ports.Secret, error) {
	answer, err := c.ask(question)
	return ports.NewSecret(answer), err
}

func (c *client) Warn(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.warnings = append(c.warnings, message)
}

func (*client) Progress(_, _ string) {}

func (*client) Board([]string) ports.Board { return nil }

func (c *client) Get(_ context.Context, name string) (ports.Secret, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lookups++
	if value, ok := c.secrets[name]; ok {
		return ports.NewSecret(value), nil
	}
	return ports.Secret{}, ports.ErrNoSecret
}

func (c *client) Set(_ context.Context, name string, value ports.Secret) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.secrets[name] = value.Reveal()
	return nil
}

func (c *client) Delete(_ context.Context, name string) error {
	delete(c.secrets, name)
	return nil
}

func (c *client) Names(context.Context) ([]string, error) {
	return slices.Sorted(maps.Keys(c.secrets)), nil
}
