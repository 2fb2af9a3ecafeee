// Package hosttest is the conformance suite of ports.Host. The host under test
// must share this machine's files and processes, as a server on loopback does.
package hosttest

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"strings"
	"testing"
	"time"

	"homeboy/ports"
)

// patience bounds every wait, far above what a busy machine needs.
const patience = 60 * time.Second

// Run checks a host whose login folder is home.
func Run(t *testing.T, host ports.Host, home string) {
	t.Helper()
	s := suite{host: host, home: home}
	t.Run("streams and status", s.streamsAndStatus)
	t.Run("fresh shell", s.freshShell)
	t.Run("script text", s.scriptText)
	t.Run("hidden script", s.hiddenScript)
	t.Run("binary input", s.binaryInput)
	t.Run("conversation", s.conversation)
	t.Run("unfinished input", s.unfinishedInput)
	t.Run("one writer for both", s.oneWriter)
	t.Run("parallel scripts", s.parallelScripts)
	t.Run("daemon holds output", s.daemonHoldsOutput)
	t.Run("never started", s.neverStarted)
	t.Run("cancel leaves nothing", s.cancelLeavesNothing)
	t.Run("cancel allows clean-up", s.cancelAllowsCleanup)
	t.Run("failed input", s.failedInput)
	t.Run("failed output", s.failedOutput)
}

type suite struct {
	host ports.Host
	home string
}

// Result is what a script that ran to its end gave.
type Result struct {
	Status         int
	Stdout, Stderr string
}

// Capture runs text with the input, which may be nil, and fails the test on an error.
func Capture(tb testing.TB, host ports.Host, text string, input io.Reader) Result {
	tb.Helper()
	ctx, cancel := context.WithTimeout(tb.Context(), patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	status, err := host.Run(ctx, ports.Script{Text: text, Stdin: input, Stdout: &stdout, Stderr: &stderr})
	if err != nil {
		tb.Fatalf("running %.200q: %v", text, err)
	}
	return Result{Status: status, Stdout: stdout.String(), Stderr: stderr.String()}
}

// Talk is a running script, with pipes to its input and from its output.
type Talk struct {
	// Input is the script's standard input.
	Input *io.PipeWriter
	// Cancel ends the script's context.
	Cancel context.CancelFunc

	tb     testing.TB
	output *bufio.Reader
	done   chan struct{}
	status int
	err    error
}

// Start runs text in the background.
func Start(tb testing.TB, host ports.Host, text string) *Talk {
	tb.Helper()
	ctx, cancel := context.WithTimeout(tb.Context(), patience)
	stdin, input := io.Pipe()
	output, stdout := io.Pipe()
	talk := &Talk{Input: input, Cancel: cancel, tb: tb, output: bufio.NewReader(output), done: make(chan struct{})}
	go func() {
		talk.status, talk.err = host.Run(ctx, ports.Script{Text: text, Stdin: stdin, Stdout: stdout})
		stdout.CloseWithError(talk.err)
		stdin.CloseWithError(talk.err)
		close(talk.done)
	}()
	tb.Cleanup(cancel)
	return talk
}

// Line returns the next line of output, without its newline.
func (t *Talk) Line() string {
	t.tb.Helper()
	line, err := t.output.ReadString('\n')
	if err != nil {
		t.tb.Fatalf("reading a line: got %q, then %v", line, err)
	}
	return strings.TrimSuffix(line, "\n")
}

// Wait discards the rest of the output, and returns what Run did.
func (t *Talk) Wait() (int, error) {
	_, _ = io.Copy(io.Discard, t.output) // Its error is Run's.
	<-t.done
	return t.status, t.err
}

// Eventually fails the test unless the condition comes true.
func Eventually(tb testing.TB, what string, condition func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(patience); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("gave up waiting until %s", what)
		}
	}
}

func (s suite) expect(t *testing.T, text string, input io.Reader, want Result) {
	t.Helper()
	if got := Capture(t, s.host, text, input); got != want {
		t.Errorf("%.200q gave status %d, stdout %.200q, stderr %.200q; want %d, %.200q, %.200q",
			text, got.Status, got.Stdout, got.Stderr, want.Status, want.Stdout, want.Stderr)
	}
}
