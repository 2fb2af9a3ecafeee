//go:build unix

package action_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// withSite commits a workspace whose one site is behind a real sshd, and gives the job its key.
func (j *job) withSite(settings string) *sshtest.Server {
	server := sshtest.Start(j.T, sshtest.Options{})
	j.shell("mkdir -p www/plugins")
	j.commit(map[string]string{
		"plugins/cart/dist/cart.php": "<?php\n",
		"plugins/cart/homeboy.json":  `{"test_command":"exit ${STATUS:-0}"` + settings + `}`,
		"homeboy.workspace.json": fmt.Sprintf(`{"format":1,"servers":{"web":{"host":%q,"port":%d,"user":%q}},
			"projects":{"site":{"server_id":"web","base_path":%q,"component_ids":["basket"]}},
			"components":{"basket":{"local_path":"plugins/cart","remote_path":"plugins/cart","build_artifact":"dist"}}}`,
			server.Host, server.Port, server.User, j.path("www")),
	})
	j.env = append(j.env, "INPUT_COMPONENT=basket", "INPUT_COMMANDS=deploy site, test", "GITHUB_API_URL=",
		"INPUT_SSH_KEY="+sshtest.Read(j.T, server.Key), "INPUT_KNOWN_HOSTS="+sshtest.Read(j.T, server.KnownHosts))
	return server
}

func TestOnlyWhatHasPassedIsDeployed(t *testing.T) {
	j := newJob(t)
	server := j.withSite("")
	j.run(1, "STATUS=1")
	j.want(j.outputs, `results={"test":"fail"}`)
	j.want(j.summary, "No deploy: another command failed")
	j.write("event.json", `{"pull_request":{"number":7},"workflow_run":{"event":"pull_request"},"issue":{"pull_request":{}}}`)
	for _, event := range []string{"pull_request", "pull_request_target", "pull_request_review", "merge_group", "workflow_run", "issue_comment"} {
		j.run(0, "GITHUB_EVENT_NAME="+event, "INPUT_COMMANDS=promote --from site --to site,deploy site")
		j.want(j.outputs, "results={}")
		j.want(j.summary, "No promote: pull requests", "No deploy: pull requests")
	}
	if server.Connections() > 0 {
		t.Fatal("the server was reached")
	}
	j.shell(`mkdir config; echo '{"notify": [{"secret": "chat"}]}' >config/homeboy.json`)
	j.run(0, "INPUT_COMPONENT=", "INPUT_PATH=plugins/cart", "HOMEBOY_CONFIG_DIR="+j.path("config"), "HOMEBOY_SECRETS=file")
	j.want(j.summary, "A notification was not sent")
	j.want(j.outputs, `results={"test":"pass","deploy site":"pass"}`)
	j.want(j.summary, "| `site` | `basket` | :white_check_mark: deployed |")
	j.want(j.shell("cat www/plugins/cart/cart.php"), "<?php")
}

func TestAKeyWorksAsPastedOrIsRefusedWithTheReason(t *testing.T) {
	j := newJob(t)
	server := j.withSite("")
	key := sshtest.Read(t, server.Key)
	j.run(0, "INPUT_SSH_KEY="+strings.ReplaceAll(strings.TrimSpace(key), "\n", "\r\n"))
	for line := range strings.Lines(key) {
		j.want(j.log, "::add-mask::"+line)
	}
	// Another kind of key, beside the job's own ssh_config, for a server whose key is pinned.
	server.Authorize(j.shell("ssh-keygen -q -t ecdsa -m PEM -N '' -f pem; cat pem.pub"))
	j.write("my config", "Host *\n IdentitiesOnly yes\n")
	j.write("pinned.json", strings.NewReplacer(`"port"`, fmt.Sprintf(`"host_keys":[%q],"port"`, j.shell("ssh-keygen -y -f "+server.HostKey)),
		`"local_path":"`, `"local_path":"work space/`).Replace(j.shell("cat origin/homeboy.workspace.json")))
	j.run(0, "INPUT_SSH_KEY="+j.shell("cat pem"), "INPUT_KNOWN_HOSTS=", "HOMEBOY_SSH_CONFIG="+j.path("my config"), "HOMEBOY_WORKSPACE="+j.path("pinned.json"))

	public := sshtest.NewKey(t, j.path("locked"), "words")
	for input, reason := range map[string]string{
		"INPUT_SSH_KEY=" + sshtest.Read(t, j.path("locked")): "ssh-key: the key has a passphrase",
		"INPUT_SSH_KEY=" + public:                            "it is a public key",
		"INPUT_KNOWN_HOSTS=other.test " + public:             "::warning::A login failed. Give the private key",
	} {
		j.run(1, input)
		j.want(j.log, reason)
	}
}

func TestTheProjectsCodeFindsNoKeyAndAKilledStepLeavesNone(t *testing.T) {
	j := newJob(t)
	search := fmt.Sprintf(`sh %q`, j.path("search"))
	server := j.withSite(fmt.Sprintf(`,"lint_command":%q,"build_command":%q`, search, search+"; echo $HOMEBOY_SSH_CONFIG >$HOME/lent; kill -9 $(cat $HOME/pid)"))
	j.write("search", `{ env; cat /proc/$(cat $HOME/pid)/environ; ps eww $(cat $HOME/pid); ssh-add -L
		cat "${HOMEBOY_SSH_CONFIG%/*}"/* "$RUNNER_TEMP"/homeboy-*/*/*; } >>$HOME/found 2>&1; exit 0`)
	j.write("home/found", "")
	command := exec.Command("sh", "-c", `echo $$ >$HOME/pid; exec "$0"`, j.program("bin/homeboy-action"))
	j.start(command, -1, []string{"INPUT_COMMANDS=lint,deploy site"})
	lent := filepath.Dir(j.shell("cat home/lent"))
	t.Cleanup(func() { _ = os.RemoveAll(lent) })
	if status, _ := command.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGKILL {
		t.Fatalf("the step ended with %v", command.ProcessState)
	}
	found := sshtest.Read(t, j.path("home/found"))
	j.want(found, "INPUT_COMMANDS=lint", "IdentityAgent")
	j.lacks(found, strings.Split(sshtest.Read(t, server.Key), "\n")[2])
	j.want(j.shell("SSH_AUTH_SOCK="+lent+"/agent ssh-add -l 2>&1 || true"), "refused")
}

func TestLaterStepsFindWhatNoneInstalled(t *testing.T) {
	j := newJob(t)
	j.run(0, "INPUT_COMMANDS=none", "INPUT_EXTENSIONS=kit", "INPUT_EXTENSION_SOURCE="+j.path("kit"))
	j.want(j.outputs, "results={}")
	j.env = append(j.env, strings.Split(strings.TrimSpace(j.set), "\n")...)
	j.want(j.shell(j.program("bin/homeboy")+" lint shop 2>&1 || true"), "lint since")
	j.run(1, "INPUT_COMMANDS=lint", "INPUT_EXTENSIONS=kit,go")
	j.want(j.summary, "`kit` from `HOMEBOY_CONFIG_DIR`", "`go` from `bundled`")
	if changed := j.shell(`git -C 'work space' status --porcelain`); changed != "" {
		t.Errorf("the runs left %s", changed)
	}
	j.run(1, "INPUT_COMMANDS=none,lint")
	j.want(j.log, "none cannot stand beside")
}

func TestAReleaseDeploysToTheSitesOfTheJobsConfig(t *testing.T) {
	j := newJob(t)
	j.run(1, "INPUT_COMMANDS=release --deploy")
	j.want(j.summary, "nowhere to go")
	j.lacks(j.shell("git -C origin tag"), "v1.3.0")

	j.env = append(j.env, "HOMEBOY_CONFIG_DIR="+j.path("config"))
	j.shell(`homeboy=` + j.program("bin/homeboy") + `; mkdir -p www/plugins elsewhere
		$homeboy server create here --host localhost --user "$(id -un)"
		$homeboy project create site site.test --server-id here --base-path "$PWD/www"
		$homeboy component create shop --local-path "$PWD/elsewhere" --remote-path plugins/shop --build-artifact VERSION
		$homeboy project components add site shop`)
	j.run(1, "INPUT_COMMANDS=deploy site")
	j.want(j.log, "but the folder that was checked is")
	j.run(0, "INPUT_COMMANDS=release --deploy", "INPUT_PUBLISH=true")
	j.lacks(j.log, "--skip-publish")
	j.want(j.summary, "| `site` | `shop` | :white_check_mark: deployed |  | `1.3.0` |")
}
