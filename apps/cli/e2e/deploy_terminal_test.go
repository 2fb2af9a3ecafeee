//go:build unix

package e2e_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// pane is a terminal of 80 by 12, in a tmux server of its own.
type pane struct {
	*sandbox
	tmux string
}

func (s *sandbox) openPane(line string) pane {
	socket := filepath.Join(plainTempDir(s.t), "tmux")
	p := pane{s, "tmux -f /dev/null -S " + socket + " "}
	s.shell(s.Dir, p.tmux+"new-session -d -x 80 -y 12 sh -c '"+line+"; echo status $?; read -r _'")
	s.t.Cleanup(func() { _ = exec.Command("tmux", "-S", socket, "kill-server").Run() })
	return p
}

// await returns the screen and all that has scrolled off it, once it shows a text.
func (p pane) await(text string) (shown string) {
	p.t.Helper()
	defer func() { p.t.Logf("awaiting %q:\n%s", text, shown) }()
	waitFor(p.t, text, func() bool {
		shown = p.shell(p.Dir, p.tmux+"capture-pane -p -J -S - | sed 's/ *$//'")
		return strings.Contains(shown, text)
	})
	return shown
}

func TestLiveProgressFitsTheTerminalAndMakesWay(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	must(t, os.WriteFile(s.server.KnownHosts, nil, 0o600))
	sshtest.Write(t, s.server.Config, "StrictHostKeyChecking ask\n"+sshtest.Read(t, s.server.Config))
	sites := []string{"site"}
	for i := range 13 {
		sites = append(sites, fmt.Sprintf("site-%02d", i))
		s.addSite(sites[i+1], "web", filepath.Join(s.server.Home, sites[i+1]))
	}
	gate := s.newGate()
	s.configure(record{"hooks": hooks(gate.command())})
	s.release("1.0.0", nil)
	terminal := s.openPane("homeboy deploy shop --force --parallel 2 --projects " + strings.Join(sites, ","))

	if asked := terminal.await("[y/N]"); !strings.HasSuffix(asked, "[y/N]") {
		t.Error("the question is not the last thing on the screen")
	}
	s.shell(s.Dir, terminal.tmux+"send-keys y Enter")
	terminal.await("site     shop: running hook 1 of 1")
	_, board, _ := strings.Cut(terminal.await("site-00  shop: running hook 1 of 1"), "0 of 14 done, 2 running, 12 waiting\n")
	if rows := strings.Split(board, "\n"); len(rows) != 10 || strings.Contains(board, "staging") {
		t.Errorf("the board has these rows: %q", rows)
	}

	gate.open()
	closing := terminal.await("status 0")
	for text, want := range map[string]int{"[y/N] y\n": 1, "did not exist, and was made": 13, "of 14 done": 0, "waiting": 0, "running hook": 0} {
		if got := strings.Count(closing, text); got != want {
			t.Errorf("%q shows %d times, want %d", text, got, want)
		}
	}
}
