//go:build unix

package e2e_test

import (
	"path/filepath"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

func TestAtATerminalRunsAndToolsHaveTheScreen(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	const line = `"if [ -t 1 ]; then echo live; else echo captured; fi"`
	sshtest.Write(t, filepath.Join(box.ConfigDir, "extensions", "kit", "kit.json"),
		`{"name": "Kit", "version": "1.0.0", "runtime": {"run_command": `+line+`}, "cli": {"tool": "kt", "command_template": `+line+`}}`)
	box.exits(0, "project", "create", "site", "example.test", "--base-path", box.Dir)
	screens := box.atTerminal("kt", "site", "x") + box.atTerminal("extension", "run", "kit") + box.atTerminal("extension", "run", "kit", "--no-stream")
	if screens != "live\nlive\ncaptured\n" {
		t.Errorf("got %q", screens)
	}
}
