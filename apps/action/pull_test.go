package action_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"homeboy/adapters/github/githubtest"
)

// propose opens pull request 7 with the changes of one script, lets main move on by another, and checks out the test merge.
func (j *job) propose(topic, main string) {
	commits := strings.Fields(j.shell(`cd origin; git rev-parse main
		git checkout -qB topic main; ` + topic + `; git add .; git commit -qm 'feat: proposed'; git rev-parse HEAD
		git checkout -q main; ` + main + `; git add .; git commit -q --allow-empty -m 'feat: by others'
		git checkout -qB merged; git merge -q --no-ff -m Merge topic; git rev-parse HEAD; git checkout -q main`))
	j.write("event.json", fmt.Sprintf(`{"pull_request":{"number":7,"base":{"sha":%q},"head":{"sha":%q,"repo":{"full_name":%q}}}}`,
		commits[0], commits[1], githubtest.Repository))
	j.env = append(j.env, "GITHUB_EVENT_NAME=pull_request", "GITHUB_REF=refs/pull/7/merge", "GITHUB_SHA="+commits[2])
	j.checkOut("merged")
}

func (j *job) checkOut(branch string) {
	j.shell(`rm -rf 'work space'; git clone -q --depth=1 -b ` + branch + ` "file://$PWD/origin" 'work space'`)
}

// commit adds files to main, and checks it out.
func (j *job) commit(files map[string]string) {
	for name, content := range files {
		j.write("origin/"+name, content)
	}
	j.shell(`cd origin; git add .; git commit -qm 'fix: more'`)
	j.checkOut("main")
}

func (j *job) lacks(text, piece string) {
	j.Helper()
	if strings.Contains(text, piece) {
		j.Fatalf("%q is in:\n%.6000s", piece, text)
	}
}

func TestAChangeWithoutATestRunsTheWholeSuite(t *testing.T) {
	j := newJob(t)
	j.commit(map[string]string{"homeboy.json": `{"id":"shop","test_command":"test -n \"$HOMEBOY_CHANGED_TEST_FILES\""}`})
	for _, c := range []struct {
		change  string
		status  int
		summary string
	}{
		{"echo 1 >price.php; echo 1 >a.test.js", 1, ":x: **test** _(whole suite, since no test is known for `price.php`)_"},
		{"rm a.txt", 1, "whole suite"},
		{"mkdir -p tests; echo 1 >tests/TestCase.php", 1, "whole suite"},
		{"echo 1 >a.test.js; echo 1 >README.md", 0, ":white_check_mark: **test** _(changed files only)_"},
		{"echo 1 >README.md", 0, ":warning: **test** _(changed files only)_ — no test ran"},
	} {
		j.propose(c.change, ":")
		j.run(c.status, "INPUT_COMMANDS=test", "GITHUB_API_URL=")
		j.want(j.summary, c.summary)
	}
}

func TestOnlyThePullRequestsOwnCommitsAreChecked(t *testing.T) {
	j := newJob(t)
	j.propose("echo 1 >README.md", "echo 1 >other.php")
	base := j.shell("git -C origin rev-parse main")
	j.env = append(j.env, "INPUT_COMMANDS=test", "GITHUB_API_URL=")
	for _, branch := range []string{"merged", "topic"} {
		j.checkOut(branch)
		j.run(0)
		j.want(j.log, "--changed-since "+base)
		j.lacks(j.summary, "other.php")
		j.run(0, "GITHUB_EVENT_NAME=pull_request_target")
	}
	j.checkOut("main")
	j.run(1, "GITHUB_EVENT_NAME=pull_request_target", "INPUT_SCOPE=full")
	j.want(j.log, "::error::the checkout lacks the pull request's commit")
	j.want(j.outputs, `{"test":"fail"}`)
}

func TestFindingsAreNamedFromTheTopOfTheRepository(t *testing.T) {
	j := newJob(t)
	const twin = "<?php\nfunction weigh($rows) {\n $t = 0;\n foreach ($rows as $r) {\n  if ($r > 2) { $t += $r * 3; }\n  else { $t -= $r; }\n }\n return round($t, 2);\n}\n"
	j.commit(map[string]string{
		"plugins/cart/inc/east.php": twin, "plugins/cart/inc/west.php": twin,
		"plugins/cart/homeboy.json": `{"lint_command":"cp found.json \"$HOMEBOY_ANNOTATIONS_DIR\""}`,
		"plugins/cart/found.json":   `[{"file":"inc/west.php","line":3,"message":"odd"}]`,
	})
	j.run(0, "INPUT_PATH=plugins/cart", "INPUT_COMMANDS=lint,audit --only duplicate_function,duplicate_block --sarif out.sarif")
	j.want(j.log, "::warning file=plugins/cart/inc/east.php,line=2,title=audit duplicate_function::", "::warning file=plugins/cart/inc/west.php,line=3::odd")
	j.want(j.summary, "`cart`")
	j.want(j.shell("cat 'work space/out.sarif'"), `"uri":"plugins/cart/inc/east.php"`)

	j.run(0, "INPUT_PATH=plugins/cart", "INPUT_COMMANDS=audit --baseline")
	j.write("work space/plugins/cart/inc/north.php", twin)
	j.run(1, "INPUT_PATH=work space/plugins/cart", "GITHUB_WORKSPACE="+j.root, "INPUT_COMMANDS=audit")
	j.want(j.log, "::error file=plugins/cart/inc/north.php,line=2")

	j.run(1, "INPUT_PATH=plugins/absent")
	j.want(j.log, "is not a folder; check the input path")
}

func TestEachJobOfAMatrixKeepsItsSection(t *testing.T) {
	j := newJob(t)
	j.propose(`echo '{"id":"shop","test_command":"exit $STATUS"}' >homeboy.json`, ":")
	j.program("given/homeboy-action")
	with := map[string]string{"commands": "test", "binary-path": j.program("given/homeboy"), "toJSON(matrix)": "{\n \"php\": 7.4\n}"}
	j.step(1, with, "STATUS=1")
	with["toJSON(matrix)"] = `{"php": "8.3"}`
	j.step(0, with, "STATUS=0")
	j.want(j.github.Comments()[0].Body, "### Test (7.4)", ":x: **test**", "### Test (8.3)", ":white_check_mark: **test**")
}

func TestACheckoutMayBelongToAnotherAccount(t *testing.T) {
	j := newJob(t)
	j.propose("echo 1 >a.test.js", ":")
	j.env = append(j.env, "GITHUB_API_URL=")
	if os.Geteuid() == 0 {
		j.shell("chown -R 12345 'work space'")
	} else {
		j.shell("git config --file trust safe.directory \"$PWD/origin/.git\"")
		j.env = append(j.env, "GIT_TEST_ASSUME_DIFFERENT_OWNER=1", "GIT_CONFIG_GLOBAL="+j.path("trust"))
	}
	j.run(0, "INPUT_COMMANDS=test")
	j.want(j.outputs, "scope-effective=changed")
}
