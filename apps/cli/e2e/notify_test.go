//go:build unix

package e2e_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/tidwall/gjson"
)

// chat is a webhook service that keeps what each path was sent.
type chat struct {
	*httptest.Server

	lock  sync.Mutex
	heard map[string][]string
}

func newChat(t *testing.T) *chat {
	t.Helper()
	c := &chat{heard: map[string][]string{}}
	c.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		c.lock.Lock()
		defer c.lock.Unlock()
		if c.heard[r.URL.Path] = append(c.heard[r.URL.Path], string(body)); r.URL.Path == "/revoked-token" {
			http.Error(w, r.URL.Path, http.StatusNotFound)
		}
	}))
	t.Cleanup(c.Close)
	return c
}

// want checks the messages since the last call, each given as command, outcome and projects.
func (c *chat) want(t *testing.T, path string, want ...string) {
	t.Helper()
	c.lock.Lock()
	defer c.lock.Unlock()
	var got []string
	for _, body := range c.heard[path] {
		got = append(got, gjson.Get(body, "[command,outcome,projects.#.project_id]").Raw)
	}
	if strings.Join(got, " ") != strings.Join(want, " ") {
		t.Errorf("%s heard %q, want %q", path, c.heard[path], want)
	}
	delete(c.heard, path)
}

func TestEachAddressHearsOnceOfItsOwnSites(t *testing.T) {
	t.Parallel()
	s, chat := newLocalShop(t), newChat(t)
	other := filepath.Join(t.TempDir(), "www")
	must(t, os.MkdirAll(other, 0o755))
	s.addSite("other", "web", other)
	s.Env = append(s.Env, "HOMEBOY_SECRET_TEAM="+chat.URL+"/team", "HOMEBOY_SECRET_ALIAS="+chat.URL+"/team", "HOMEBOY_SECRET_CLIENT="+chat.URL+"/client")
	s.create("fleet", "all", record{"project_ids": []string{"site", "other"}, "notify": []record{{"secret": "team"}}})
	s.set("project", "other", record{"notify": []record{{"secret": "client", "on": []string{"failure"}}, {"secret": "alias"}}})

	s.release("1.0.0", nil)
	s.exits(0, "deploy", "shop", "--fleet", "all", "--force", "--dry-run")
	s.exits(0, "deploy", "shop", "--fleet", "all", "--force")
	s.exits(0, "deploy", "shop", "--fleet", "all", "--force", "--outdated")
	s.release("1.1.0", nil)
	s.deploy(0)
	s.exits(0, "promote", "shop", "--from", "site", "--fleet", "all")
	s.exits(0, "rollback", "other", "shop")
	chat.want(t, "/team", `["deploy","success",["site","other"]]`, `["deploy","success",["site"]]`, `["promote","success",["other"]]`, `["rollback","success",["other"]]`)
	chat.want(t, "/client")

	s.configure(record{"build_command": "exit 7"})
	s.run("deploy", "shop", "--fleet", "all", "--force")
	chat.want(t, "/team", `["deploy","failure",["site","other"]]`)
	chat.want(t, "/client", `["deploy","failure",["other"]]`)
}

func TestANotificationThatFailsIsAWarningWithoutItsAddress(t *testing.T) {
	t.Parallel()
	s, chat := newLocalShop(t), newChat(t)
	s.Env = append(s.Env, "HOMEBOY_SECRETS=file", "HOMEBOY_SECRET_GONE="+chat.URL+"/revoked-token")
	refused := s.exits(2, "project", "set", "site", "--json", asJSON(t, record{"notify": []record{{"secret": chat.URL + "/revoked-token"}}}))
	s.exits(0, "config", "set", "/notify", `[{"secret": "gone"}, {"secret": "unset"}]`)
	s.release("1.0.0", nil)
	done := s.exits(0, "deploy", "site", "shop", "--force")
	printed := refused.Stdout + refused.Stderr + done.Stdout + done.Stderr
	if !strings.Contains(done.Stderr, "status 404") || !strings.Contains(done.Stderr, "HOMEBOY_SECRET_UNSET") || strings.Contains(printed, "revoked-token") {
		t.Errorf("it printed:\n%s", printed)
	}
}
