//go:build unix

package localhost_test

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"homeboy/adapters/localhost"
	"homeboy/ports"
	"homeboy/ports/hosttest"
)

func newHost(home string) *localhost.Host {
	return localhost.New(ports.Workstation{Home: home, Env: []string{"PATH=" + os.Getenv("PATH")}})
}

func TestConformance(t *testing.T) {
	home := t.TempDir()
	hosttest.Run(t, newHost(home), home)
}

func TestScriptLeadsItsOwnProcessGroup(t *testing.T) {
	talk := hosttest.Start(t, newHost(t.TempDir()), "echo $$; cat")
	pid, _ := strconv.Atoi(talk.Line())
	if group, err := syscall.Getpgid(pid); err != nil || group != pid {
		t.Errorf("process %d is in group %d, error %v", pid, group, err)
	}
}

func TestScriptSeesEndOfInputWhenHomeboyIsKilled(t *testing.T) {
	const homeVariable = "LOCALHOST_TEST_HOME"
	if home := os.Getenv(homeVariable); home != "" {
		_, err := newHost(home).Run(t.Context(), ports.Script{Text: "echo ready; cat; touch cleaned", Stdin: os.Stdin, Stdout: os.Stdout})
		t.Fatalf("the script ended before the kill: %v", err)
	}
	home := t.TempDir()
	client := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	client.Env = append(os.Environ(), homeVariable+"="+home)
	_, inErr := client.StdinPipe()
	stdout, outErr := client.StdoutPipe()
	if err := errors.Join(inErr, outErr, client.Start()); err != nil {
		t.Fatal(err)
	}
	if line, err := bufio.NewReader(stdout).ReadString('\n'); line != "ready\n" {
		t.Fatalf("got %q, error %v", line, err)
	}
	if err := client.Process.Kill(); err != nil || client.Wait() == nil {
		t.Fatalf("the client was not killed: %v", err)
	}
	hosttest.Eventually(t, "the script cleans up", func() bool {
		_, err := os.Stat(filepath.Join(home, "cleaned"))
		return err == nil
	})
}

func TestMissingHomeIsNamed(t *testing.T) {
	home := filepath.Join(t.TempDir(), "absent")
	_, err := newHost(home).Run(t.Context(), ports.Script{Text: "true"})
	if !errors.Is(err, ports.ErrNeverStarted) || !strings.Contains(err.Error(), home) {
		t.Errorf("got %v", err)
	}
}

func TestHasName(t *testing.T) {
	host := newHost(t.TempDir())
	for name, want := range map[string]bool{
		"localhost": true, "LocalHost.": true, "127.0.0.1": true, "::1": true, "[::1]": true, "::ffff:127.0.0.1": true,
		"127.0.0.2": false, "localhost.example.test": false, "203.0.113.254": false, "": false,
	} {
		if got := host.HasName(name); got != want {
			t.Errorf("HasName(%q) = %v", name, got)
		}
	}
}
