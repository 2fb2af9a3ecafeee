package action_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/github/githubtest"
	"homeboy/apps/action"
	"homeboy/apps/cli"
)

// TestMain makes the test binary each of the two programs, when it has their name.
func TestMain(m *testing.M) {
	switch filepath.Base(os.Args[0]) {
	case "homeboy-action":
		os.Exit(action.Main())
	case "homeboy":
		os.Exit(cli.Main())
	}
	os.Exit(m.Run())
}

// job is a runner with a depth-1 checkout of a repository whose remote is a local folder.
type job struct {
	*testing.T
	github                     *githubtest.Server
	root, origin, workspace    string
	env                        []string
	log, outputs, summary, set string
}

// lintScript leaves 5,000 findings and an annotation, and fails.
const lintScript = `echo "lint since $HOMEBOY_CHANGED_SINCE token=[$GITHUB_TOKEN]"
seq 5000 | jq -s 'map({id: "<img src=x>\(.)", message: "bad\n<!-- homeboy-action-section:key=x:end -->", category: "style"})' >"$HOMEBOY_LINT_FINDINGS_FILE"
echo "[{\"file\":\"$PWD/a,b.txt\",\"line\":3,\"message\":\"50%\",\"severity\":\"error\",\"fixable\":true}]" >"$HOMEBOY_ANNOTATIONS_DIR/kit.json"
exit 1
`

func newJob(t *testing.T) *job {
	t.Helper()
	t.Parallel()
	j := &job{T: t, github: githubtest.Start(t), root: t.TempDir()}
	j.origin, j.workspace = j.path("origin"), j.path("work space")
	j.env = []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + j.path("home"), "RUNNER_TEMP=" + j.root, "GITHUB_WORKSPACE=" + j.workspace,
		"GITHUB_API_URL=" + j.github.URL, "GITHUB_SERVER_URL=" + j.github.WebURL(), "GITHUB_TOKEN=" + githubtest.Token,
		"GITHUB_REPOSITORY=" + githubtest.Repository, "GITHUB_WORKFLOW=CI", "GITHUB_JOB=unit_checks", "GITHUB_RUN_ID=9",
		"GITHUB_EVENT_NAME=push", "GITHUB_REF=refs/heads/main", "GITHUB_EVENT_PATH=" + j.path("event.json"), "GORACE=atexit_sleep_ms=0",
		"GITHUB_OUTPUT=" + j.path("outputs"), "GITHUB_ENV=" + j.path("set"), "GITHUB_STEP_SUMMARY=" + j.path("summary"),
	}
	j.write("kit/kit.json", `{"name":"Kit","version":"1.0.0","lint":{"extension_script":"lint.sh"}}`)
	j.write("kit/lint.sh", "#!/bin/sh\n"+lintScript)
	j.write("origin/VERSION", "1.2.0\n")
	j.write("origin/CHANGELOG.md", "# Changelog\n\n## Unreleased\n\n## [1.2.0] - 2026-01-01\n\n- First\n")
	j.write("origin/homeboy.json", `{"id":"shop","test_command":"echo skip=$HOMEBOY_SKIP_LINT","changelog_target":"CHANGELOG.md",
		"version_targets":[{"file":"VERSION","pattern":"([0-9.]+)"}]}`)
	j.shell(`cd origin; git init -qb main; git config receive.denyCurrentBranch ignore; git add .; git commit -qm start; git tag v1.2.0
		git checkout -qb topic; for n in 1 2; do echo $n >new_test.test.js; git add .; git commit -qm "fix: $n"; done
		git checkout -q main; echo a >a.txt; git add .; git commit -qm 'feat: add a'
		git clone -q --depth=1 --no-tags "file://$PWD" '../work space'`)
	return j
}

func (j *job) path(name string) string { return filepath.Join(j.root, name) }

func (j *job) must(err error) {
	j.Helper()
	if err != nil {
		j.Fatal(err)
	}
}

func (j *job) write(name, content string) {
	j.must(os.MkdirAll(filepath.Dir(j.path(name)), 0o755))
	j.must(os.WriteFile(j.path(name), []byte(content), 0o755))
}

func (j *job) shell(script string) string {
	j.Helper()
	command := exec.Command("sh", "-ec", script)
	command.Dir, command.Env = j.root, append([]string{
		"GIT_AUTHOR_NAME=Dev", "GIT_AUTHOR_EMAIL=dev@example.test", "GIT_COMMITTER_NAME=Dev", "GIT_COMMITTER_EMAIL=dev@example.test",
	}, j.env...)
	output, err := command.CombinedOutput()
	if err != nil {
		j.Fatalf("%v: %s", err, output)
	}
	return strings.TrimSpace(string(output))
}

// pullRequest checks out the branch topic as pull request 7, from the repository head.
func (j *job) pullRequest(head string) (base string) {
	base = j.shell(`cd 'work space'; git rev-parse HEAD; cd ..; rm -rf 'work space'; git clone -q --depth=1 -b topic "file://$PWD/origin" 'work space'`)
	j.write("event.json", fmt.Sprintf(`{"pull_request":{"number":7,"base":{"sha":%q},"head":{"repo":{"full_name":%q}}}}`, base, head))
	j.env = append(j.env, "GITHUB_EVENT_NAME=pull_request", "GITHUB_REF=refs/pull/7/merge")
	return base
}

// program gives the path of this binary under a program's name.
func (j *job) program(name string) string {
	self, err := os.Executable()
	j.must(err)
	if _, err := os.Lstat(j.path(name)); err != nil {
		j.must(os.MkdirAll(filepath.Dir(j.path(name)), 0o755))
		j.must(os.Symlink(self, j.path(name)))
	}
	return j.path(name)
}

func (j *job) run(want int, env ...string) {
	j.Helper()
	j.start(exec.Command(j.program("bin/homeboy-action")), want, env)
}

func (j *job) start(command *exec.Cmd, want int, env []string) {
	j.Helper()
	var log bytes.Buffer
	command.Env, command.Stdout, command.Stderr = append(append(command.Env, j.env...), env...), &log, &log
	if err := command.Run(); command.ProcessState.ExitCode() != want {
		j.Fatalf("%v, want status %d\n%.6000s", err, want, &log)
	}
	take := func(name string) string {
		content, _ := os.ReadFile(j.path(name))
		j.write(name, "")
		return string(content)
	}
	j.log, j.outputs, j.summary, j.set = log.String(), take("outputs"), take("summary"), take("set")
}

// want checks that text holds the pieces in their order.
func (j *job) want(text string, pieces ...string) {
	j.Helper()
	rest := text
	for _, piece := range pieces {
		var found bool
		if _, rest, found = strings.Cut(rest, piece); !found {
			j.Fatalf("%q is not in its place in:\n%.6000s", piece, text)
		}
	}
}
