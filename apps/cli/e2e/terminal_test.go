//go:build unix

package e2e_test

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/tidwall/gjson"
)

// atTerminal runs homeboy on a real terminal, and returns what the screen received.
func (s *sandbox) atTerminal(args ...string) string {
	s.t.Helper()
	cmd := s.command(args...)
	terminal, err := pty.Start(cmd)
	if err != nil {
		s.t.Fatal(err)
	}
	defer func() { _ = terminal.Close() }()
	screen, _ := io.ReadAll(terminal) // Linux ends a terminal's output with an error.
	_ = cmd.Wait()
	return strings.ReplaceAll(string(screen), "\r\n", "\n")
}

func TestPeopleGetTablesAndHints(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	box.exits(0, "server", "create", "web", "--host", "web.example.test", "--user", "deploy")
	if screen := box.atTerminal("server", "list"); !strings.Contains(screen, "\x1b[1mID\x1b[0m") {
		t.Errorf("no table in colour:\n%q", screen)
	}
	if screen := box.atTerminal("server", "list", "--format", "json"); !gjson.Valid(screen) {
		t.Errorf("no envelope:\n%q", screen)
	}
	box.Env = append(box.Env, "NO_COLOR=1")
	if screen := box.atTerminal("server", "show", "wbe"); !strings.HasPrefix(screen, "error: ") ||
		!strings.Contains(screen, "\nhint: ") || strings.Contains(screen, "\x1b") {
		t.Errorf("no plain error with a hint:\n%q", screen)
	}
	if screen := box.atTerminal("server", "create", "--json", "-"); !strings.Contains(screen, "is a terminal") {
		t.Errorf("a spec was awaited from the keyboard:\n%q", screen)
	}
}

func TestCtrlCEndsAWaitingCommandWithAnEnvelope(t *testing.T) {
	t.Parallel()
	var stdout strings.Builder
	cmd := newSandbox(t, "filesystem").command("server", "create", "--json", "-")
	cmd.Stdout = &stdout
	stdin, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	// More than a pipe holds, so the write ends only once the command is reading.
	if _, err := io.WriteString(stdin, strings.Repeat(" ", 1<<20)); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if status, _ := statusOf(cmd.Wait()); status != 130 || gjson.Get(stdout.String(), "error.code").Str != "internal.interrupted" {
		t.Errorf("status %d\n%s", status, stdout.String())
	}
}
