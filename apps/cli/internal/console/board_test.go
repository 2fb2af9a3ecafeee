//go:build unix

package console_test

import (
	"strings"
	"testing"

	"homeboy/apps/cli/internal/console"
	"homeboy/ports"
)

func TestABoardWritesPlainLinesToAPipe(t *testing.T) {
	var stderr strings.Builder
	board := console.NewReporter(console.Streams{Err: &stderr}, ports.Workstation{}).Board([]string{"site"})
	board.Step("site", "shop", "staging")
	board.End("site", true)
	board.Close()
	if want := "site/shop: staging\n"; stderr.String() != want {
		t.Errorf("got %q, want %q", stderr.String(), want)
	}
}

func TestAWarningWaitsForAnOpenQuestion(t *testing.T) {
	person, terminal := openTerminal(t)
	streams := console.Streams{In: terminal, Err: terminal}
	reporter := console.NewReporter(streams, ports.Workstation{})
	whenEchoStops(terminal, func() {
		reporter.Warn("meanwhile")
		_, _ = person.WriteString("s3cret\n")
	})
	if _, err := console.NewPrompter(streams, reporter).AskSecret(t.Context(), "Passphrase"); err != nil {
		t.Fatal(err)
	}
	shown := ""
	for buffer := make([]byte, 100); !strings.Contains(shown, "meanwhile"); {
		count, err := person.Read(buffer)
		if err != nil {
			t.Fatal(err)
		}
		shown += string(buffer[:count])
	}
	if !strings.HasPrefix(shown, "Passphrase: \r\n") {
		t.Errorf("the screen shows %q", shown)
	}
}
