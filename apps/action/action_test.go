package action_test

import (
	"net/http"
	"os"
	"strings"
	"testing"

	"homeboy/adapters/github/githubtest"
)

const marker = "<!-- homeboy-action-results:key=CI:shop -->\n"

func section(key, text string) string {
	return "<!-- homeboy-action-section:key=" + key + ":start -->\n" + text + "\n<!-- homeboy-action-section:key=" + key + ":end -->\n"
}

func TestAPullRequestIsCheckedAndReported(t *testing.T) {
	j := newJob(t)
	base := j.pullRequest(githubtest.Repository)
	for range 129 {
		j.github.AddComment(githubtest.Comment{Number: 7, Author: "visitor", Body: marker})
	}
	for _, body := range []string{
		marker + section("audit", "older") + section("build", "#### Big\n"+strings.Repeat("- a finding\n", 5400)+":x: **build**"),
		"<!-- homeboy-action-results -->\nfrom long ago",
		marker + section("audit", "newer"),
	} {
		j.github.AddComment(githubtest.Comment{Number: 7, Author: githubtest.WorkflowBot, Body: body})
	}
	j.run(1, "INPUT_COMMANDS=component show, release\ntest --filter 'a,b'\nlint,audit", "INPUT_EXTENSIONS=kit", "INPUT_EXTENSION_SOURCE="+j.path("kit"))

	j.want(j.log, "::group::homeboy audit shop --path", "lint since "+base+" token=[]", "::error file=a%2Cb.txt,line=3::50%25\n",
		"--changed-since "+base, "skip=1", "::group::homeboy component show shop\n", "::notice::No release: pull requests")
	j.want(j.outputs, `results={"audit":"pass","lint":"fail","test --filter 'a,b'":"pass","component show":"pass"}`,
		"scope-effective=changed", "scope-is-fork=false", "released=false")
	j.want(j.summary, "### Unit Checks", "5000 findings", "`<img src=x>200`", "Autofix could address 1 finding", "/actions/runs/9")
	comments := j.github.Comments()
	body := comments[len(comments)-1].Body
	if len(comments) != 130 || len(body) >= 65536 || comments[0].Body != marker {
		t.Errorf("%d comments, the last of %d bytes", len(comments), len(body))
	}
	j.want(body, marker+"## Homeboy Results — `shop`", "- a finding\n:x: **build**", "Cut to fit", section("audit", "newer"),
		"`<img src=x>1` `bad <! --", ":x: **lint** _(changed files only)_", section("legacy", "from long ago"), "Tooling versions", "`kit`")
	envelope, err := os.ReadFile(strings.TrimSpace(strings.TrimPrefix(j.set, "HOMEBOY_OUTPUT_DIR=")) + "/test---filter-a-b-.json")
	j.must(err)
	j.want(string(envelope), `"success": true`)
	if changed := j.shell(`git -C 'work space' status --porcelain; ls -A home/.config 2>/dev/null || true`); changed != "" {
		t.Errorf("the run left %s", changed)
	}
}

func TestAForkWarnsAndARateLimitWaits(t *testing.T) {
	j := newJob(t)
	j.pullRequest("visitor/widget")
	j.github.Inject(githubtest.Fault{Method: http.MethodPost, Status: 403, Message: "Resource not accessible by integration"})
	j.run(0, "INPUT_COMMANDS=test")
	j.want(j.log, "::warning::", "fork's pull request cannot comment")
	j.want(j.outputs, "scope-is-fork=true")

	j.github.Inject(githubtest.Fault{Method: http.MethodPost, Status: 403, Header: http.Header{"Retry-After": {"0"}}})
	j.github.Inject(githubtest.Fault{Method: http.MethodPost, Status: 502, Applied: true})
	j.run(0, "INPUT_COMMANDS=test")
	j.github.Inject(githubtest.Fault{Method: http.MethodGet, Match: "/comments", Status: 422})
	j.run(0, "INPUT_COMMANDS=test")
	j.want(j.log, "::warning::", "422")
	if comments := j.github.Comments(); len(comments) != 1 {
		t.Fatalf("the comments are %v", comments)
	}
}

func TestAnUnknownBaseWidensTheScope(t *testing.T) {
	j := newJob(t)
	j.pullRequest(githubtest.Repository)
	j.write("event.json", `{"pull_request":{"number":7,"base":{"sha":"`+strings.Repeat("1", 40)+`"}}}`)
	j.run(0, "INPUT_COMMANDS=test")
	j.want(j.log, "::warning::Using the full scope")
	j.want(j.outputs, "scope-effective=full")
}

func TestOnlyACheckedCommitOnTheBranchIsReleased(t *testing.T) {
	j := newJob(t)
	j.run(0, "INPUT_COMMANDS=release", "GITHUB_REF=refs/tags/main")
	j.want(j.log, "not the release-branch")
	j.run(1, "INPUT_COMMANDS=release,lint")
	j.want(j.log, "another command failed")
	j.run(0, "INPUT_COMMANDS=release", "INPUT_RELEASE_DRY_RUN=true")
	j.want(j.outputs, "released=false\nrelease-version=1.3.0\nrelease-tag=v1.3.0\nrelease-bump-type=minor\n")
	j.run(0, "INPUT_COMMANDS=release", "INPUT_RELEASE-DRY-RUN=true")
	j.want(j.outputs, "released=false\nrelease-version=1.3.0\n")
	j.run(0, "INPUT_COMMANDS=release,test")
	j.want(j.outputs, "released=true\nrelease-version=1.3.0")
	j.want(j.shell("git -C origin log -1 --format=%an v1.3.0"), "homeboy-ci[bot]")
	j.run(0, "INPUT_COMMANDS=release")
	j.want(j.outputs, `{"release":"pass"}`, "released=false\nrelease-version=\n")
}

func TestWhatCannotRunFailsTheJob(t *testing.T) {
	j := newJob(t)
	j.run(1, "INPUT_AUTOFIX=true", "INPUT_SCOPE=some", "INPUT_COMMANDS=lint 'open")
	j.want(j.log, "::error::the input commands: a quote", "the input scope", "the input autofix")
	j.run(1, "INPUT_EXTENSION=absent", "INPUT_SETTINGS={}")
	j.want(j.log, "::warning::The input settings is ignored", "::error::cannot install the extension absent")
	j.want(j.outputs, `{"lint":"fail","test":"fail"}`)
}

func TestACheckoutNeedsNoDescription(t *testing.T) {
	j := newJob(t)
	j.shell(`rm 'work space/homeboy.json'`)
	j.run(0, "INPUT_COMMANDS=audit", "INPUT_EXTENSIONS=go,\nwordpress", "GITHUB_REPOSITORY=acme/My_Site.io")
	j.want(j.summary, "`My_Site.io`", ":white_check_mark: **audit**", "`wordpress` from `bundled`")
}

func TestAnArgumentRunsNothing(t *testing.T) {
	j := newJob(t)
	self, err := os.Executable()
	j.must(err)
	j.must(os.Symlink(self, j.path("homeboy-action")))
	output := j.shell(`./homeboy-action --help; ./homeboy-action --dry-run 2>&1 || echo "status $?"`)
	j.want(output, "homeboy docs github-action", `unexpected argument "--dry-run"`, "status 2")
	if strings.Contains(output, "::group::") {
		t.Errorf("commands ran: %s", output)
	}
}
