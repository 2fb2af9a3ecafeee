//go:build unix

package action_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"homeboy/adapters/ssh/sshtest"
)

// team is a repository that has followed docs/teams.md.
type team struct {
	*job
	jobs    map[string]yamlJob
	secrets contexts
	chat    chan string
}

type yamlJob struct {
	If, Needs string
	Steps     []yamlStep
}

func blocks(page, language string) (found []string) {
	for _, block := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		found = append(found, block[1])
	}
	return found
}

// ServeHTTP is the chat service and the sites. Version 1.2.0 of the plugin breaks east.
func (m *team) ServeHTTP(reply http.ResponseWriter, request *http.Request) {
	if request.Method == http.MethodPost {
		message, _ := io.ReadAll(request.Body)
		m.chat <- string(message)
	} else if request.URL.Path == "/east/" && m.live("east") == "1.2.0" {
		reply.WriteHeader(http.StatusInternalServerError)
	}
}

func (m *team) live(site string) string {
	version, _ := os.ReadFile(m.path("srv/" + site + "/wp-content/plugins/shop/VERSION"))
	return strings.TrimSpace(string(version))
}

func followTheGuide(t *testing.T) *team {
	t.Helper()
	m := &team{job: newJob(t), secrets: contexts{}, chat: make(chan string, 10)}
	server, web := sshtest.Start(t, sshtest.Options{}), httptest.NewServer(m)
	t.Cleanup(web.Close)
	page := strings.NewReplacer(
		`"web.example.com", "user": "deploy"`, fmt.Sprintf(`%q, "user": %q, "port": %d`, server.Host, server.User, server.Port),
		"web.example.com", fmt.Sprintf("-p %d %s", server.Port, server.Host),
		"/srv/", m.path("srv")+"/", "https://{{domain}}", "http://{{domain}}",
	).Replace(sshtest.Read(t, "../../docs/teams.md"))
	page = regexp.MustCompile(`(\w+)\.example\.com`).ReplaceAllString(page, web.Listener.Addr().String()+"/$1")

	m.commit(map[string]string{"VERSION": "1.0.0\n", ".gitignore": "dist\n", "homeboy.json": `{"id":"shop",
		"lint_command":"true","test_command":"test ! -e broken","build_command":"echo >>$HOME/builds; mkdir dist; cp VERSION dist",
		"build_artifact":"dist","version_targets":[{"file":"VERSION","pattern":"([0-9.]+)"}]}`})
	m.write("origin/homeboy.workspace.json", blocks(page, "json")[0])
	m.write("bin/gh", "#!/bin/sh\ncat >~/\"$3\"\n")
	m.program("bin/homeboy")
	m.program("bin/homeboy-action")
	m.shell(`for site in staging east west; do mkdir -p home srv/$site/wp-content/plugins; done; PATH=$PWD/bin:$PATH; cd origin
		echo ` + web.URL + "/chat | {\n" + strings.Join(blocks(page, "sh"), "") + "}")
	server.Authorize(sshtest.Read(t, m.path("home/shop_key.pub")))
	for _, name := range []string{"SSH_KEY", "KNOWN_HOSTS", "CHAT_WEBHOOK"} {
		m.secrets["secrets."+name] = strings.TrimSpace(sshtest.Read(t, m.path("home/"+name)))
	}
	var workflow struct{ Jobs map[string]yamlJob }
	m.must(yaml.Unmarshal([]byte(blocks(page, "yaml")[0]), &workflow))
	m.jobs = workflow.Jobs
	return m
}

// runJob runs one job of the workflow, on a fresh clone of a branch.
func (m *team) runJob(name, event, branch string, want int) {
	m.Helper()
	if !holds(m.jobs[name].If, contexts{"github.event_name": event}) || len(m.jobs[name].Steps) == 0 {
		m.Fatalf("the job %s does not run on %s", name, event)
	}
	for _, step := range m.jobs[name].Steps {
		if strings.HasPrefix(step.Uses, "actions/checkout@") {
			m.checkOut(branch)
			continue
		}
		with := map[string]string{"binary-path": m.program("bin/homeboy")}
		for input, text := range step.With {
			with[input] = m.expand(text, m.secrets)
		}
		m.step(want, with, m.expandEnv(step.Env, m.secrets)...)
	}
}

func (m *team) wantLive(want string) {
	m.Helper()
	if got := m.live("staging") + " " + m.live("east") + " " + m.live("west"); got != want {
		m.Fatalf("the sites have %q, want %q\n%s", got, want, m.summary)
	}
}

func TestTheGuideForTeamsWorks(t *testing.T) {
	m := followTheGuide(t)
	onPush := m.env
	m.propose("touch broken", ":")
	m.runJob("check", "pull_request", "merged", 1)
	m.want(m.github.Comments()[0].Body, ":x: **test**")

	m.env = onPush
	m.runJob(m.jobs["production"].Needs, "push", "main", 0)
	m.wantLive("1.0.0  ")
	m.runJob("production", "push", "main", 0)
	m.wantLive("1.0.0 1.0.0 1.0.0")
	m.want(m.summary, "| `east` | `shop` | :white_check_mark: deployed |  | `1.0.0` |", "| `west` |")

	m.commit(map[string]string{"VERSION": "1.2.0\n"})
	m.runJob("staging", "push", "main", 0)
	m.runJob("production", "push", "main", 1)
	m.wantLive("1.2.0 1.0.0 1.0.0")
	m.want(m.summary, "| `east` | `shop` | :x: rolled back |", "| `west` |  | skipped |")
	m.want(m.log, "::error title=east shop::")
	if builds := m.shell("wc -l <home/builds"); len(m.chat) != 1 || builds != "2" {
		t.Fatalf("there were %d messages and %s builds", len(m.chat), builds)
	}
	m.want(<-m.chat, "FAILED", "east")
}
