//go:build unix

package ssh_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
	"homeboy/ports/hosttest"
)

func TestConformance(t *testing.T) {
	for name, options := range map[string]sshtest.Options{
		"plain":                          {},
		"tcsh with a greeting":           {Shell: "tcsh", Greeting: "Welcome!\nIt's a fine day"},
		"BusyBox and MaxSessions 1":      {BusyBox: true, Config: []string{"MaxSessions 1"}},
		"bash and not root":              {Shell: "bash", Unprivileged: true},
		"Dropbear":                       {Dropbear: true},
		"Dropbear, BusyBox and not root": {Dropbear: true, BusyBox: true, Unprivileged: true},
		"Dropbear, tcsh and a greeting":  {Dropbear: true, Shell: "tcsh", Greeting: "Welcome!"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := sshtest.Start(t, options)
			hosttest.Run(t, clientOf(t, server).reaches(server.Destination()), server.Home)
		})
	}
}

func TestLoginShellNeverParsesTheScript(t *testing.T) {
	for _, shell := range []string{"sh", "tcsh", "fish"} {
		t.Run(shell, func(t *testing.T) {
			t.Parallel()
			server := sshtest.Start(t, sshtest.Options{Shell: shell, Unprivileged: true})
			host := clientOf(t, server).reaches(server.Destination())
			got := hosttest.Capture(t, host, "cat >\"it's !1\"\nkill -0 $PPID && ps -o comm= -p $PPID\nid -u", strings.NewReader("data"))
			if !strings.HasPrefix(got.Stdout, "sshd") || strings.HasSuffix(got.Stdout, "\n0\n") {
				t.Errorf("want sshd as the parent, and a user who is not root; got %+v", got)
			}
			expectWords(t, sshtest.Read(t, filepath.Join(server.Home, "it's !1")), "data")
		})
	}
}

func TestParallelCallersShareOneConnection(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{Config: []string{"MaxSessions 1"}})
	c := clientOf(t, server)
	c.reachesAll(slices.Repeat([]ports.Destination{server.Destination()}, 20))
	c.reaches(server.Destination())
	c.reaches(server.Destination())
	expectCount(t, "connections", server.Connections(), 1)
	expectCount(t, "secrets looked up", c.lookups, 0)
}

func TestWaitForASessionCanBeGivenUp(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{Config: []string{"MaxSessions 1"}})
	host := clientOf(t, server).reaches(server.Destination())
	first := hosttest.Start(t, host, "echo ready; cat")
	first.Line()
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if _, err := host.Run(ctx, ports.Script{Text: "touch ran"}); !errors.Is(err, ports.ErrNeverStarted) || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	first.Input.CloseWithError(nil)
	expectCount(t, "status of test -e", hosttest.Capture(t, host, "test -e ran", nil).Status, 1)
}

func TestServerThatRunsNothing(t *testing.T) {
	for line, words := range map[string]string{
		"ForceCommand echo Only SFTP here; exit 1": "Only SFTP here",
		"MaxSessions 0": "cannot open a session",
	} {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			server := sshtest.Start(t, sshtest.Options{Config: []string{line}})
			host, err := clientOf(t, server).dialer().Dial(t.Context(), server.Destination())
			if err == nil {
				_, err = host.Run(t.Context(), ports.Script{Text: "true"})
			}
			if !errors.Is(err, ports.ErrNeverStarted) || !strings.Contains(err.Error(), words) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestDroppedLink(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	c := clientOf(t, server)
	host := c.reaches(server.Destination())
	talk := hosttest.Start(t, host, "echo ran >>runs; echo ready; cat; touch cleaned")
	talk.Line()
	server.Cut()
	if _, err := talk.Wait(); !errors.Is(err, ports.ErrOutcomeUnknown) || errors.Is(err, ports.ErrNeverStarted) {
		t.Errorf("in mid-command: %v", err)
	}
	if _, err := host.Run(t.Context(), ports.Script{Text: "echo ran >>runs"}); !errors.Is(err, ports.ErrNeverStarted) || errors.Is(err, ports.ErrOutcomeUnknown) {
		t.Errorf("after the drop: %v", err)
	}
	hosttest.Eventually(t, "the script sees the end of its input", func() bool {
		_, err := os.Stat(filepath.Join(server.Home, "cleaned"))
		return err == nil
	})
	again := c.reaches(server.Destination())
	expectCount(t, "runs", strings.Count(hosttest.Capture(t, again, "cat runs", nil).Stdout, "ran"), 1)
}

func TestScriptCutInTransitDoesNotRun(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	server.CutAfter(100_000)
	c := clientOf(t, server)
	_, err := c.reaches(server.Destination()).Run(t.Context(), ports.Script{Text: "touch ran\n#" + strings.Repeat("-", 4<<20)})
	if !errors.Is(err, ports.ErrNeverStarted) {
		t.Errorf("got %v", err)
	}
	expectCount(t, "status of test -e", hosttest.Capture(t, c.reaches(server.Destination()), "test -e ran", nil).Status, 1)
}

func TestKeepalives(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	c := clientOf(t, server)
	c.timing.AliveInterval = 300 * time.Millisecond
	talk := hosttest.Start(t, c.reaches(server.Destination()), "sleep 1.5; echo quiet but alive; cat")
	talk.Line()
	server.Silence(true)
	if _, err := talk.Wait(); !errors.Is(err, ports.ErrOutcomeUnknown) || !strings.Contains(err.Error(), "3 keepalives") {
		t.Errorf("got %v", err)
	}
}

// slowWriter keeps a script's output waiting long after the script has ended.
type slowWriter struct{ bytes.Buffer }

func (w *slowWriter) Write(data []byte) (int, error) {
	if w.Len() == 0 {
		time.Sleep(time.Second)
	}
	return w.Buffer.Write(data)
}

func TestSlowReaderLosesNoOutput(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{})
	var out slowWriter
	// A little more than the channel's window, so that the rest waits on the server.
	_, err := clientOf(t, server).reaches(server.Destination()).Run(t.Context(), ports.Script{Text: "head -c 2130000 /dev/zero", Stdout: &out})
	if err != nil || out.Len() != 2130000 {
		t.Errorf("got %d bytes, error %v", out.Len(), err)
	}
}
