//go:build unix

package e2e_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
)

// wantNothingLeft is wantTidy with no wait, for a command that ended in good order.
func (s *shop) wantNothingLeft() {
	s.t.Helper()
	if left := append(s.inState("lock.*"), s.inState("v2.*/job.*")...); len(left) > 0 {
		s.t.Errorf("left behind: %q", left)
	}
}

func TestCtrlCDuringAnUpload(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	want, _ := s.ship("1.0.0", nil)
	s.release("1.1.0", tree{"large.bin": noise(6 << 20)})
	midway, interrupted := make(chan struct{}), make(chan struct{})
	s.newTap().sent.after(1<<20, func() { close(midway); <-interrupted })
	client, wait := s.start("deploy", "site", "shop", "--force")
	<-midway
	must(t, client.Signal(os.Interrupt))
	time.Sleep(100 * time.Millisecond) // for the signal to arrive ahead of the rest
	close(interrupted)
	wantFields(t, wait().get("@this"), map[string]string{"success": "false", "data.results.0.error_code": "internal.interrupted"})
	s.wantLive(want)
	s.wantNothingLeft()
}

func TestCtrlCDuringHooks(t *testing.T) {
	t.Parallel()
	for name, hookEnds := range map[string]bool{"a hook that ends in time": true, "a hook that hangs": false} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, sshtest.Options{})
			old, _ := s.ship("1.0.0", nil)
			gate := s.newGate()
			s.configure(record{"hooks": hooks("test ! -e {{install_dir}}/slow || { " + gate.command() + "; }"), "health_check": record{"command": "true"}})
			want, fields := s.release("1.1.0", tree{"slow": ""}), map[string]string{"status": "deployed"}
			client, wait := s.start("deploy", "site", "shop", "--force")
			gate.await()
			must(t, client.Signal(os.Interrupt))
			if hookEnds {
				gate.open()
			} else {
				want, fields = old, map[string]string{"error_code": "internal.interrupted", "rolled_back": "true"}
			}
			wantFields(t, wait().get("data.results.0"), fields)
			s.wantLive(want)
			s.wantNothingLeft()
		})
	}
}

func TestTheWorkOfAnInterruptedHookIsNoDriftAfterARollback(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	gate := s.newGate()
	s.configure(record{"hooks": hooks("touch {{install_dir}}/by-hook", gate.command())})
	s.release("1.0.0", nil)
	client, wait := s.start("deploy", "site", "shop", "--force")
	gate.await()
	must(t, client.Kill())
	wait()
	s.configure(record{"hooks": nil})
	s.ship("1.1.0", nil)
	s.rollback(0, "--to", "1")
	s.ship("1.2.0", nil)
}

func TestALostClientCostsNoPreservedFile(t *testing.T) {
	t.Parallel()
	// These are the first steps of the switch.
	for method, mark := range map[string]string{"exchange": "perl ", "rename": ".held."} {
		k := newSoak(t, method, map[string]int{})
		line := k.measure(false)
		step := slices.IndexFunc(line.steps, func(step string) bool { return strings.Contains(step, mark) })
		at := point{cue: byStep, share: (float64(step) + 0.5) / float64(len(line.steps)), blow: blow{cutLink: true}}
		if step < 0 || !k.survives(at, line) || k.counts["new"] != 1 {
			t.Errorf("%s: step %d did not end in the new release: %v", method, step, k.counts)
		}
	}
}

func TestTheLockOfASilentLinkLapses(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.ship("1.0.0", nil)
	gate := s.newGate()
	s.configure(record{"hooks": hooks(gate.command())})
	unproven := s.release("1.1.0", nil)
	client, wait := s.start("deploy", "site", "shop", "--force")
	gate.await()
	s.server.Silence(true)
	must(t, client.Kill())
	wait()

	s.set("server", "web", record{"port": s.server.NewRelay().Port})
	s.configure(record{"hooks": nil})
	want := s.release("1.2.0", nil)
	wantFields(t, s.deploy(1), map[string]string{"error_code": "deploy.locked"})
	s.wantLive(unproven)
	s.shell(filepath.Join(s.Base, "plugins", ".homeboy", "shop"), "find lock.* v2.*/twin.* -exec touch -t 200001010000 {} +")
	s.deploy(0)
	s.wantLive(want)

	// The forsaken shell ends at last, and must undo nothing.
	gate.open()
	s.server.Silence(false)
	s.server.Cut()
	wantFields(t, s.exits(0, "history", "site").get("data.releases"), map[string]string{"#.outcome": `["deployed","interrupted","deployed"]`})
	s.wantLive(want)
	s.wantTidy()
}
