package e2e_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

const siteTools = `{"name": "WordPress", "version": "1.0.0",
 "cli": {"tool": "wp", "working_dir_template": "{{sitePath}}", "settings_flags": {"user": "--user={{value}}", "unset": "--no={{value}}"},
  "command_template": "cat marker -; echo '{{db_password}}' >&2; printf '[%s]' {{args}}"},
 "platform": {"default_pinned_files": ["wp-config.php"], "default_pinned_logs": ["debug.log"], "discovery": {
  "find_command": "find \"$HOME\" -name marker | sort", "base_path_transform": "dirname", "display_name_command": "cat {{basePath}}/title"}}}`

// boxWithServer has the extension siteTools, and the server web over real SSH.
func boxWithServer(t *testing.T) (*sandbox, *sshtest.Server) {
	t.Helper()
	box, server := newSandbox(t, "filesystem"), sshtest.Start(t, sshtest.Options{})
	box.Env = append(box.Env, "HOMEBOY_SSH_CONFIG="+server.Config)
	sshtest.Write(t, filepath.Join(box.ConfigDir, "extensions", "wordpress", "wordpress.json"), siteTools)
	box.exits(0, "server", "create", "web", "--host", server.Host, "--port", strconv.Itoa(server.Port), "--user", server.User)
	return box, server
}

func TestAToolRunsOnTheServer(t *testing.T) {
	t.Parallel()
	box, server := boxWithServer(t)
	sshtest.Write(t, filepath.Join(server.Home, "my site", "marker"), "here ")
	box.exits(0, "project", "create", "--json", `{"id": "site", "server_id": "web", "base_path": "~/my site",
		"database": {"password": "it's secret"}, "extensions": {"wordpress": {"settings": {"user": "a $b"}}}}`)
	cmd := box.command("wp", "site", "post", "x'; y")
	cmd.Stdin = strings.NewReader("piped ")
	envelope, err := cmd.Output()
	want := "here piped [post][x'; y][--user=a $b]"
	if server.User == "root" {
		want += "[--allow-root]"
	}
	data := gjson.GetBytes(envelope, "data")
	if err != nil || data.Get("stdout").Str != want || data.Get("stderr").Str != "********\n" || strings.Contains(data.Raw, "secret") || server.Connections() != 1 {
		t.Errorf("%v, %d connections\n%s", err, server.Connections(), envelope)
	}
	box.exits(0, "project", "set", "site", "--base-path", "~/gone")
	if got := box.run("wp", "site", "post"); got.Status == 0 || got.get("data.stdout").Str != "" {
		t.Errorf("the tool ran outside its folder:\n%s", got.Stdout)
	}
}

func TestAToolOnTheServerGetsTheContext(t *testing.T) {
	t.Parallel()
	box, server := boxWithServer(t)
	sshtest.Write(t, filepath.Join(server.Home, "www", "marker"), "here ")
	sshtest.Write(t, filepath.Join(box.ConfigDir, "extensions", "kit", "kit.json"), `{"name": "Kit", "version": "1.0.0",
		"runtime": {"env": {"PASS": "{{db_password}}", "no-name": "x"}},
		"commands": {"kt": {"run_command": "cat marker; printenv HOMEBOY_PROJECT_ID HOMEBOY_SETTING_NOTE PASS"}}}`)
	box.exits(0, "project", "create", "--json", `{"id": "site", "server_id": "web", "base_path": "www",
		"database": {"password": "it's secret"}, "extensions": {"kit": {"note": "it's $HOME"}}}`)
	if got := box.run("kt", "site", "x"); got.get("data.stdout").Str != "here site\nit's $HOME\n********\n" {
		t.Errorf("got:\n%s", got.Stdout)
	}
}

func TestOnlyRootGetsAllowRoot(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	sshtest.Write(t, filepath.Join(box.ConfigDir, "extensions", "wordpress", "wordpress.json"), siteTools)
	box.exits(0, "server", "create", "here", "--host", "localhost", "--user", "root")
	box.exits(0, "project", "create", "site", "example.test", "--server-id", "here", "--base-path", box.Dir)
	for user, want := range map[string]string{"root": "[x][--allow-root]", "deploy": "[x]"} {
		box.exits(0, "server", "set", "here", "--user", user)
		if got := box.exits(0, "wp", "site", "x").get("data.stdout").Str; got != want {
			t.Errorf("as %s: %q", user, got)
		}
	}
}

func TestDiscoveryMakesOnlyTheMissingProjects(t *testing.T) {
	t.Parallel()
	box, server := boxWithServer(t)
	for _, file := range []string{"a/marker", "b c/marker", "b c/title", "d/marker", "d/title"} {
		sshtest.Write(t, filepath.Join(server.Home, file), "Web\n")
	}
	box.exits(0, "project", "create", "known", "example.test", "--server-id", "web", "--base-path", "~/a/")
	found := box.exits(0, "project", "discover", "web")
	if found.get("data.sites.#.name|@ugly").Raw != `["a","Web","Web"]` || found.get("data.sites.#.project_id|@ugly").Raw != `["known"]` {
		t.Errorf("found:\n%s", found.Stdout)
	}
	for range 2 {
		if made := box.exits(0, "project", "discover", "web", "--create"); made.get("data.sites.#.project_id|@ugly").Raw != `["known","web-2","web-3"]` {
			t.Errorf("made:\n%s", made.Stdout)
		}
	}
	made := box.exits(0, "project", "show", "web-2").get("data.entity")
	if made.Get("base_path").Str != filepath.Join(server.Home, "b c") || !made.Get("extensions.wordpress").Exists() ||
		made.Get("remote_files.pinned_files.0.path").Str != "wp-config.php" || made.Get("remote_logs.pinned_logs.0.path").Str != "debug.log" {
		t.Errorf("the project is:\n%s", made.Raw)
	}
}

func TestAnActionCallsTheProjectsAPI(t *testing.T) {
	t.Parallel()
	api := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, request *http.Request) {
		body, _ := io.ReadAll(request.Body)
		_, _ = fmt.Fprintf(out, `{"got": %q}`, fmt.Sprint(request.Method, " ", request.RequestURI, " ", request.Header.Get("X-Token"), " ", string(body)))
	}))
	defer api.Close()
	box := newSandbox(t, "filesystem")
	sshtest.Write(t, filepath.Join(box.ConfigDir, "extensions", "kit", "kit.json"), `{"name": "Kit", "version": "1.0.0",
		"settings": [{"id": "list", "default": "a/b c"}],
		"actions": [{"id": "send", "type": "api", "endpoint": "/lists/{{list}}", "requires_auth": true, "payload": {"rows": "{{selected}}"}}]}`)
	box.exits(0, "project", "create", "--json", `{"id": "site", "api": {"enabled": true, "base_url": "`+api.URL+`",
		"auth": {"header": "X-Token: {{token}}", "variables": {"token": {"source": "keychain"}}}}}`)
	box.exits(2, "extension", "action", "kit", "send", "-p", "site")
	box.Env = append(box.Env, "HOMEBOY_SECRET_SITE_TOKEN=abc")
	if got := box.exits(0, "extension", "action", "kit", "send", "-p", "site", "--data", "[1]"); got.get("data.response.got").Str != `POST /lists/a%2Fb%20c abc {"rows":[1]}` {
		t.Errorf("got:\n%s", got.Stdout)
	}
}
