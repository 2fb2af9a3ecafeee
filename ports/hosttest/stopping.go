package hosttest

import (
	"context"
	"errors"
	"io"
	"os/exec"
	"strings"
	"testing"
	"testing/iotest"

	"homeboy/ports"
)

// Running reports whether a process of this machine has yet to end.
func Running(tb testing.TB, pid string) bool {
	tb.Helper()
	state := processState(tb, pid, "stat")
	return state != "" && !strings.HasPrefix(state, "Z")
}

// processState returns one column of ps, or "" if the process has gone.
func processState(tb testing.TB, pid, column string) string {
	tb.Helper()
	out, err := exec.CommandContext(tb.Context(), "ps", "-ww", "-o", column+"=", "-p", pid).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || len(exit.Stderr) > 0) {
		tb.Fatalf("ps -p %q: %v", pid, err)
	}
	return strings.TrimSpace(string(out))
}

func expectError(t *testing.T, err error, wanted ...error) {
	t.Helper()
	for _, want := range wanted {
		if !errors.Is(err, want) {
			t.Errorf("got error %v, want it to match %q", err, want)
		}
	}
}

func (s suite) neverStarted(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := s.host.Run(ended, ports.Script{Text: "touch too-late"})
	expectError(t, err, ports.ErrNeverStarted, context.Canceled)
	_, err = s.host.Run(t.Context(), ports.Script{Text: "touch too-late\n\x00"})
	expectError(t, err, ports.ErrNeverStarted)
	s.expect(t, "test -e too-late", nil, Result{Status: 1})
}

func (s suite) cancelLeavesNothing(t *testing.T) {
	talk := Start(t, s.host, `
		sh -c 'trap "" TERM; echo $$; exec sleep 600 >/dev/null 2>&1' &
		sh -c 'echo $$; exec tail -f /dev/null' | cat`)
	pids := []string{talk.Line(), talk.Line()}
	talk.Cancel()
	_, err := talk.Wait()
	expectError(t, err, ports.ErrOutcomeUnknown, context.Canceled)
	for _, pid := range pids {
		Eventually(t, "process "+pid+" ends", func() bool { return !Running(t, pid) })
	}
}

func (s suite) cancelAllowsCleanup(t *testing.T) {
	talk := Start(t, s.host, `trap '' TERM; echo ready; cat; sleep 0.1; echo cleaned`)
	talk.Line()
	talk.Cancel()
	last := talk.Line()
	_, err := talk.Wait()
	expectError(t, err, ports.ErrOutcomeUnknown, context.Canceled)
	if last != "cleaned" {
		t.Errorf("the script's last words were %q", last)
	}
}

func (s suite) failedInput(t *testing.T) {
	broken := errors.New("the disk failed")
	input := io.MultiReader(strings.NewReader("half"), iotest.ErrReader(broken))
	_, err := s.host.Run(t.Context(), ports.Script{Text: "cat >/dev/null && touch taken-for-whole", Stdin: input})
	expectError(t, err, ports.ErrOutcomeUnknown, broken)
	if errors.Is(err, context.Canceled) {
		t.Errorf("a failed input looks like an interruption: %v", err)
	}
	s.expect(t, "test -e taken-for-whole", nil, Result{Status: 1})
}

func (s suite) failedOutput(t *testing.T) {
	reader, closed := io.Pipe()
	reader.CloseWithError(nil)
	for _, text := range []string{"echo once", "echo once; sleep 600"} {
		_, err := s.host.Run(t.Context(), ports.Script{Text: text, Stdout: closed})
		expectError(t, err, ports.ErrOutcomeUnknown, io.ErrClosedPipe)
	}
}
