//go:build unix

package e2e_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
)

// piping runs homeboy to its end with that input.
func (s *sandbox) piping(input string, args ...string) outcome {
	s.t.Helper()
	var stdout, stderr strings.Builder
	cmd := s.command(args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	status, err := statusOf(cmd.Run())
	must(s.t, err)
	return outcome{status, stdout.String(), stderr.String()}
}

func TestSSHRunsCommands(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{Greeting: "Welcome"})
	got := s.piping("piped\n", "ssh", "site", "cat; pwd; echo oops >&2; exit 7")
	if got.Status != 7 || got.get("data.stdout").Str != "piped\n"+s.Base+"\n" || got.get("data.stderr").Str != "oops\n" {
		t.Errorf("got %+v", got)
	}
	if got := s.exits(0, "ssh", "--as-server", "web", "printf", "[%s]", "it's $HOME", "--help"); got.get("data.stdout").Str != "[it's $HOME][--help]" {
		t.Errorf("got %+v", got)
	}
	if got := s.piping("\x00\xff\r\n", "ssh", "--format", "text", "site", "cat"); got.Stdout != "\x00\xff\r\n" {
		t.Errorf("got %+v", got)
	}
	s.exits(2, "ssh", "nowhere", "true")
	s.exits(2, "ssh", "site", " ")
}

// shellPane is a tmux server of the test's own, with one sh in it.
type shellPane struct {
	*sandbox

	socket string
}

func newShellPane(box *sandbox) shellPane {
	dir, err := os.MkdirTemp("", "tmux") // A socket's path must be short.
	must(box.t, err)
	p := shellPane{box, filepath.Join(dir, "s")}
	box.t.Cleanup(func() {
		_ = exec.Command("tmux", "-S", p.socket, "kill-server").Run() //nolint:noctx // The test's context has ended.
		_ = os.RemoveAll(dir)
	})
	p.tmux("-f", os.DevNull, "new-session", "-d", "-x", "200", "-y", "50", "sh", "-i")
	return p
}

func (p shellPane) tmux(args ...string) string {
	p.t.Helper()
	cmd := exec.CommandContext(p.t.Context(), "tmux", append([]string{"-S", p.socket}, args...)...)
	cmd.Dir, cmd.Env = p.Dir, p.Env
	out, err := cmd.CombinedOutput()
	if err != nil {
		p.t.Fatalf("tmux %q: %v\n%s", args, err, out)
	}
	return string(out)
}

func (p shellPane) await(text string) string {
	p.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(30 * time.Millisecond) {
		screen := p.tmux("capture-pane", "-p", "-J", "-S", "-")
		if strings.Contains(screen, text) {
			return screen
		}
		if time.Now().After(deadline) {
			p.t.Fatalf("no %q on the screen:\n%s", text, screen)
		}
	}
}

// enter types a line, and waits for the answer.
func (p shellPane) enter(line, answer string) string {
	p.t.Helper()
	p.tmux("send-keys", line, "Enter")
	return p.await(answer)
}

// openShell returns Homeboy's process id. At its end, the pane shows
// "NAME:STATUS:restored" if the terminal's settings are as before.
func (p shellPane) openShell(name string) (pid int) {
	p.t.Helper()
	p.enter(`clear; echo cleared""-`+name, "cleared-"+name)
	p.tmux("clear-history")
	must(p.t, os.RemoveAll(filepath.Join(p.Dir, "pid")))
	p.enter(`before=$(stty -g); sh -c 'echo $$ >pid; exec homeboy ssh site'; status=$?; `+
		`[ "$(stty -g)" = "$before" ] && echo `+name+`:$status:restored`, "login-shell>")
	_, err := fmt.Sscan(sshtest.Read(p.t, filepath.Join(p.Dir, "pid")), &pid)
	must(p.t, err)
	return pid
}

func TestSSHInteractiveShell(t *testing.T) {
	t.Parallel()
	const profile = "PS1='login-shell> '\n"
	everywhere := func(s *shop) shellPane {
		p := newShellPane(s.sandbox)
		p.openShell("left")
		p.enter(`echo "in $PWD"`, "in "+s.Base)
		p.tmux("resize-window", "-x", "181", "-y", "43")
		p.enter(`sh -c 'until [ "$(stty size)" = "43 181" ]; do sleep 0.05; done; echo re""sized; exec sleep 600'`, "resized")
		p.tmux("send-keys", "C-c")
		p.await("^C")
		p.enter("exit 5", "left:5:restored")
		must(s.t, syscall.Kill(p.openShell("stopped"), syscall.SIGTERM))
		p.await("stopped:130:restored")
		return p
	}
	t.Run("local", func(t *testing.T) {
		t.Parallel()
		s := newLocalShop(t)
		s.Env = append(s.Env, "SHELL=/bin/sh")
		sshtest.Write(t, filepath.Join(s.Home, ".profile"), profile)
		everywhere(s)
	})
	t.Run("sshd", func(t *testing.T) {
		t.Parallel()
		s := newShop(t, sshtest.Options{Config: []string{"MaxSessions 1"}})
		s.Env = append(s.Env, "SSH_AUTH_SOCK="+sshtest.StartAgent(t, s.server.Key))
		sshtest.Write(t, s.server.Config, "IdentityAgent SSH_AUTH_SOCK\n"+sshtest.Read(t, s.server.Config))
		s.set("server", "web", record{"forward_agent": true})
		sshtest.Write(t, filepath.Join(s.server.Home, ".profile"), profile)
		p := everywhere(s)
		p.openShell("cut")
		p.enter("ssh-add -l", "(ED25519)")
		s.server.Cut()
		p.await("outcome unknown")
		p.await(":restored")
	})
}

func TestSecretsAreTypedUnseen(t *testing.T) {
	t.Parallel()
	p := newShellPane(newSandbox(t, "filesystem"))
	p.create("project", "site", record{"api": tokenAPI(t)})
	p.enter("homeboy auth login --project site", "User name or email:")
	for _, step := range [][3]string{
		{"sam", "Password:", "Logged in to site."},
		{"homeboy secret set site:extra", "Value of site:extra:", "Stored site:extra."},
	} {
		p.enter(step[0], step[1])
		p.awaitNoEcho()
		if screen := p.enter(apiPassword, step[2]); strings.Contains(screen, apiPassword) {
			t.Errorf("the secret shows:\n%s", screen)
		}
	}
}

// awaitNoEcho covers the moment between a question and its hidden answer.
func (p shellPane) awaitNoEcho() {
	const wait = `until stty -a <"$0" | grep -qw -- -echo; do sleep 0.02; done`
	terminal := strings.TrimSpace(p.tmux("display-message", "-p", "#{pane_tty}"))
	must(p.t, exec.CommandContext(p.t.Context(), "timeout", "60", "sh", "-c", wait, terminal).Run())
}
