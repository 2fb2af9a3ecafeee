//go:build unix

package e2e_test

import (
	"bufio"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

// boxWithShellTool has the project "site" over real SSH, and the tools "do" and "db-do", which run a shell line.
func boxWithShellTool(t *testing.T, base string) *sandbox {
	t.Helper()
	box, _ := boxWithServer(t)
	for name, command := range map[string]string{"do": "sh -c {{args}}", "db-do": "sh -c {{args}} {{db_password}}"} {
		sshtest.Write(t, filepath.Join(box.ConfigDir, "extensions", name, name+".json"), asJSON(t, record{
			"name": name, "version": "1.0.0", "runtime": record{"run_command": command},
			"cli": record{"tool": name, "command_template": command, "working_dir_template": "{{sitePath}}", "run_as_owner": true},
		}))
	}
	box.create("project", "site", record{"server_id": "web", "base_path": base, "database": record{"password": "hush-hush"}})
	return box
}

func TestAToolStreamsAsText(t *testing.T) {
	t.Parallel()
	cmd := boxWithShellTool(t, t.TempDir()).command("--format", "text", "do", "site", `echo first; read -r word; echo "$word"`, "sh")
	stdin, err := cmd.StdinPipe()
	must(t, err)
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	// The tool cannot end before its first line has been read.
	lines := bufio.NewReader(stdout)
	first, err := lines.ReadString('\n')
	must(t, err)
	_, err = io.WriteString(stdin, "second\n")
	must(t, err)
	rest, err := io.ReadAll(lines)
	must(t, err)
	must(t, cmd.Wait())
	if got := first + string(rest); got != "first\nsecond\n" {
		t.Errorf("got %q", got)
	}
}

func TestAToolOnAServerAsksAtTheTerminal(t *testing.T) {
	t.Parallel()
	box := boxWithShellTool(t, t.TempDir())
	cmd := box.command("do", "site", `test -t 0 && printf 'Sure?' && read -r word && echo "heard $word" && exit 7`, "sh")
	terminal, err := pty.Start(cmd)
	must(t, err)
	defer func() { _ = terminal.Close() }()
	screen := bufio.NewReader(terminal)
	_, err = screen.ReadString('?')
	must(t, err)
	_, err = io.WriteString(terminal, "y\r")
	must(t, err)
	rest, _ := io.ReadAll(screen) // Linux ends a terminal's output with an error.
	if status, _ := statusOf(cmd.Wait()); status != 7 || !strings.Contains(string(rest), "heard y") {
		t.Errorf("status %d after %q", status, rest)
	}

	if got := box.atTerminal("db-do", "site", `'echo "$0"'`); got != "********\n" {
		t.Errorf("a secret showed as %q", got)
	}
	if got := box.atTerminal("--format", "json", "do", "site", "test -t 0 || echo none", "sh"); gjson.Get(got, "data.stdout").Str != "none\n" {
		t.Errorf("the envelope is %q", got)
	}
}

func TestACutEnvelopeSaysSo(t *testing.T) {
	t.Parallel()
	box := boxWithShellTool(t, t.TempDir())
	const limit, more = "yes aaaaaaaaaaaaaaa | head -c 16777216", "yes aaaaaaaaaaaaaaa | head -c 16777217"
	wantFields(t, box.exits(0, "do", "site", limit, "sh").get("data"), map[string]string{"truncated": ""})
	wantFields(t, box.exits(0, "do", "site", more+" >&2", "sh").get("data"), map[string]string{"truncated": "true"})
	wantFields(t, box.exits(0, "extension", "run", "do", "--", more).get("data"), map[string]string{"truncated": "true"})

	if got := box.exits(0, "--format", "text", "--output", "saved.json", "do", "site", more, "sh"); len(got.Stdout) != 16<<20+1 {
		t.Errorf("%d bytes were passed on", len(got.Stdout))
	}
	box.shell(box.Dir, `grep -q '"truncated": true' saved.json`)
}
