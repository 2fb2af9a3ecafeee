package action_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/apps/action"
	"homeboy/apps/cli"
)

func runStep(ctx context.Context, t *testing.T, env ...string) (status int, log string) {
	t.Helper()
	var out strings.Builder
	env = append(env, "HOME="+t.TempDir(), "HOMEBOY_SECRETS=file")
	return action.Run(ctx, cli.Streams{Out: &out, Err: &out}, env, t.TempDir()), out.String()
}

func wantInOrder(t *testing.T, log string, pieces ...string) {
	t.Helper()
	rest := log
	for _, piece := range pieces {
		var found bool
		if _, rest, found = strings.Cut(rest, piece); !found {
			t.Fatalf("the log lacks %q in its place:\n%s", piece, log)
		}
	}
}

func TestCommandsRunInTheWorkspace(t *testing.T) {
	workspace := t.TempDir()
	status, log := runStep(t.Context(), t, "GITHUB_WORKSPACE="+workspace, "INPUT_COMPONENT=web",
		"INPUT_COMMANDS=server create --host web.example.test --user $USER\nserver show", "INPUT_ARGS=--output 'last one.json'")
	if status != 0 {
		t.Fatalf("status = %d\n%s", status, log)
	}
	wantInOrder(t, log, "::group::homeboy server create web --host", "::endgroup::", "::group::homeboy server show web", "::endgroup::")
	saved, err := os.ReadFile(filepath.Join(workspace, "last one.json"))
	if err != nil {
		t.Fatal(err)
	}
	wantInOrder(t, string(saved), `"server.show"`, `"user": "$USER"`)
}

func TestAFailureFailsTheStepButStopsNothing(t *testing.T) {
	status, log := runStep(t.Context(), t, "INPUT_COMMANDS=docs '100%\nabsent',docs output")
	if status != 1 {
		t.Errorf("status = %d, want 1", status)
	}
	wantInOrder(t, log, "docs.topic_not_found", "::error::docs '100%25%0Aabsent' failed with exit status 4\n", "# Output")
}

func TestBadInputRunsNothing(t *testing.T) {
	status, log := runStep(t.Context(), t, "INPUT_COMMANDS=docs,docs 'open")
	if status != 1 || !strings.HasPrefix(log, "::error::the input commands") || strings.Contains(log, "::group::") {
		t.Errorf("status = %d\n%s", status, log)
	}
}

func TestAnInterruptedStepFails(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if status, log := runStep(ctx, t, "INPUT_COMMANDS=docs"); status != 1 || log != "::error::interrupted before docs\n" {
		t.Errorf("status = %d\n%s", status, log)
	}
}
