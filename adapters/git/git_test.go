package git_test

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"homeboy/adapters/git"
	"homeboy/adapters/process"
	"homeboy/ports"
)

// repository runs a script in an empty folder, away from the user's git settings.
func repository(t *testing.T, script string) (*git.Client, string) {
	t.Helper()
	dir := t.TempDir()
	runner := process.New(ports.Workstation{WorkDir: dir, Env: []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + t.TempDir(), "GIT_CONFIG_NOSYSTEM=1",
		"GIT_AUTHOR_NAME=T", "GIT_AUTHOR_EMAIL=t@example.test", "GIT_COMMITTER_NAME=T", "GIT_COMMITTER_EMAIL=t@example.test",
	}})
	var output strings.Builder
	if status, err := runner.Run(t.Context(), ports.Process{Line: "set -e\n" + script, Stderr: &output}); status != 0 || err != nil {
		t.Fatalf("status %d, %v: %s", status, err, &output)
	}
	return git.New(runner), dir
}

func TestStatusCoversOnlyItsFolder(t *testing.T) {
	client, dir := repository(t, `git init -q -b main; mkdir sub; echo 1 >'sub/a b'; echo 1 >outside; git add -A; git commit -qm one
		echo 2 >'sub/a b'; echo 2 >outside; echo 1 >sub/staged; git add sub/staged; mkdir sub/new; echo 1 >sub/new/é`)
	got, err := client.Status(t.Context(), filepath.Join(dir, "sub"))
	want := ports.GitStatus{
		Head: got.Head, Branch: "main", Staged: []string{"sub/staged"}, Unstaged: []string{"sub/a b"}, Untracked: []string{"sub/new/é"},
	}
	if err != nil || len(got.Head) != 40 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := client.Status(t.Context(), t.TempDir()); !errors.Is(err, ports.ErrNotRepository) {
		t.Errorf("outside a repository: %v", err)
	}
}

func TestLogAndTags(t *testing.T) {
	client, dir := repository(t, `git init -q -b main; git commit -q --allow-empty -m start; git tag -am note v1.0.0
		git commit -q --allow-empty -m empty; mkdir sub; touch sub/a b; git add -A; git commit -qm 'two files' -m 'a body'; git tag light
		git checkout -qb side; git commit -q --allow-empty -m aside; git tag unreachable; git checkout -q main`)
	commits, err := client.Log(t.Context(), dir, ports.GitLogQuery{Since: "v1.0.0", Files: true})
	if err != nil || len(commits) != 2 || commits[1].Subject != "empty" || commits[1].Files != nil ||
		commits[0].Body != "a body" || !reflect.DeepEqual(commits[0].Files, []string{"b", "sub/a"}) {
		t.Fatalf("got %+v, %v", commits, err)
	}
	if inSub, err := client.Log(t.Context(), filepath.Join(dir, "sub"), ports.GitLogQuery{}); err != nil || len(inSub) != 1 {
		t.Errorf("in a subfolder: %+v, %v", inSub, err)
	}
	all, _ := client.Log(t.Context(), dir, ports.GitLogQuery{})
	tags, err := client.Tags(t.Context(), dir)
	if want := []ports.GitTag{{Name: "light", Commit: all[0].Hash}, {Name: "v1.0.0", Commit: all[2].Hash}}; err != nil || !reflect.DeepEqual(tags, want) {
		t.Errorf("got %+v, %v", tags, err)
	}
}
