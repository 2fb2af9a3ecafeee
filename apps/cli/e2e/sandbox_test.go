package e2e_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

// sandbox runs the homeboy program from Go tests, in a scratch HOME.
type sandbox struct {
	t *testing.T
	// Dir is the working folder.
	Home, ConfigDir, Dir string
	// Env may be appended to; a later pair wins.
	Env []string
}

func newSandbox(t *testing.T, store string) *sandbox {
	t.Helper()
	home := t.TempDir()
	return &sandbox{
		t:         t,
		Home:      home,
		ConfigDir: filepath.Join(home, ".config", "homeboy"),
		Dir:       t.TempDir(),
		Env:       append(scratchEnv(home, store), "PATH="+os.Getenv("PATH")),
	}
}

// command returns homeboy ready to start, for tests that signal it or feed it input.
func (s *sandbox) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.t.Context(), "homeboy", args...)
	cmd.Dir, cmd.Env = s.Dir, s.Env
	return cmd
}

type outcome struct {
	Status         int
	Stdout, Stderr string
}

// get returns a gjson path of the envelope.
func (o outcome) get(path string) gjson.Result { return gjson.Get(o.Stdout, path) }

// run runs homeboy to its end. Goroutines may call it.
func (s *sandbox) run(args ...string) outcome {
	s.t.Helper()
	var stdout, stderr strings.Builder
	cmd := s.command(args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	status, err := statusOf(cmd.Run())
	if err != nil {
		s.t.Errorf("homeboy %q: %v", args, err)
		status = -1
	}
	return outcome{status, stdout.String(), stderr.String()}
}

// exits runs homeboy, and ends the test unless it exits with the status.
func (s *sandbox) exits(status int, args ...string) outcome {
	s.t.Helper()
	got := s.run(args...)
	if got.Status != status {
		s.t.Fatalf("homeboy %q exited with %d, want %d\n%s%s", args, got.Status, status, got.Stdout, got.Stderr)
	}
	return got
}
