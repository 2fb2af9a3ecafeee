//go:build unix

package console_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/term"

	"homeboy/apps/cli/internal/console"
	"homeboy/ports"
)

// openTerminal returns the person's end of a real terminal, and the program's.
func openTerminal(t *testing.T) (person, program *os.File) {
	t.Helper()
	person, program, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = person.Close(), program.Close() })
	return person, program
}

func prompterAt(terminal *os.File) *console.Prompter {
	return newPrompter(console.Streams{In: terminal, Err: terminal})
}

func newPrompter(streams console.Streams) *console.Prompter {
	return console.NewPrompter(streams, console.NewReporter(streams, ports.Workstation{}))
}

func settingsOf(terminal *os.File) term.State {
	state, _ := term.GetState(int(terminal.Fd()))
	return *state
}

// whenEchoStops acts once the terminal's settings have changed.
func whenEchoStops(terminal *os.File, act func()) {
	before := settingsOf(terminal)
	go func() {
		for settingsOf(terminal) == before {
			time.Sleep(time.Millisecond)
		}
		act()
	}()
}

func TestConfirm(t *testing.T) {
	person, terminal := openTerminal(t)
	for typed, want := range map[string]bool{"y\n": true, "YES\n": true, "\n": false, "yeah\n": false, "\x04": false} {
		_, _ = person.WriteString(typed)
		if got, err := prompterAt(terminal).Confirm(t.Context(), "Go on?"); got != want || err != nil {
			t.Errorf("%q gives %v, %v", typed, got, err)
		}
	}
}

func TestSecretsAreNotEchoed(t *testing.T) {
	person, terminal := openTerminal(t)
	whenEchoStops(terminal, func() { _, _ = person.WriteString("s3cret\n") })
	secret, err := prompterAt(terminal).AskSecret(t.Context(), "Passphrase")
	if err != nil || secret.Reveal() != "s3cret" {
		t.Fatalf("got %q, %v", secret.Reveal(), err)
	}
	screen := make([]byte, 100)
	count, _ := person.Read(screen)
	if shown := strings.TrimSpace(string(screen[:count])); shown != "Passphrase:" {
		t.Errorf("the screen shows %q", shown)
	}
}

func TestInterruptedPromptRestoresEcho(t *testing.T) {
	_, terminal := openTerminal(t)
	before := settingsOf(terminal)
	ctx, cancel := context.WithCancel(t.Context())
	whenEchoStops(terminal, cancel)
	if _, err := prompterAt(terminal).AskSecret(ctx, "Passphrase"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if settingsOf(terminal) != before {
		t.Error("the terminal was left without echo")
	}
}

func TestAPipeIsNeverAsked(t *testing.T) {
	_, terminal := openTerminal(t)
	prompter := newPrompter(console.Streams{In: strings.NewReader("y\n"), Err: terminal})
	if yes, err := prompter.Confirm(t.Context(), "Go on?"); yes || !errors.Is(err, ports.ErrNoTerminal) {
		t.Errorf("got %v, %v", yes, err)
	}
}

func TestReporterWritesPlainLines(t *testing.T) {
	var stderr strings.Builder
	reporter := console.NewReporter(console.Streams{Err: &stderr}, ports.Workstation{})
	reporter.Progress("shop", "staging")
	reporter.Warn("hook said:\n\x1b[2Jbye\n")
	if want := "shop: staging\nwarning: hook said:\n  \\x1b[2Jbye\n"; stderr.String() != want {
		t.Errorf("got %q, want %q", stderr.String(), want)
	}
}
