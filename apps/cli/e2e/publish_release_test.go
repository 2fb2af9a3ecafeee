//go:build unix

package e2e_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"homeboy/adapters/github/githubtest"
)

func TestReleasePublishesAPluginOnGitHub(t *testing.T) {
	t.Parallel()
	s, hub := newSample(t, "wordpress", "reading-time"), githubtest.Start(t)
	s.exits(0, "extension", "install", "github")
	s.exits(0, "component", "set", s.ID, "--json", fmt.Sprintf(
		`{"version_targets": [{"file": "reading-time.php"}], "extensions": {"github": {"settings": {"repository": %q, "api_url": %q}}}}`, githubtest.Repository, hub.URL))
	s.shell(s.Source, "git init -q --bare ../origin && git remote add origin ../origin && git push -qu origin HEAD")
	s.exits(0, "changelog", "add", s.ID, "Counts words")
	s.says("no GitHub token", 2, "release", "patch", "--skip-checks")
	s.Env = append(s.Env, "HOMEBOY_SECRET_GITHUB_TOKEN=expired")
	s.says("Bad credentials", 2, "release", "patch", "--skip-checks", "--dry-run")
	s.Env = append(s.Env, "HOMEBOY_SECRET_GITHUB_TOKEN="+githubtest.Token)
	hub.Inject(githubtest.Fault{Method: "GET", Status: 429, Header: http.Header{"Retry-After": {"3600"}}, Times: 2})
	s.says("could not tell whether", 0, "release", "patch", "--skip-checks", "--dry-run")
	s.says("cannot ask", 2, "release", "patch", "--skip-checks")

	hub.Inject(githubtest.Fault{Method: "POST", Match: "checksums", Status: 403})
	s.says("--recover", 1, "release", "patch", "--skip-checks")
	s.do(0, "release", "--recover")
	got := hub.Releases(s.shell(s.Source, "git describe"))
	if len(got) != 1 || got[0].Draft || !strings.Contains(got[0].Body, "Counts words") || len(got[0].Assets) != 2 || got[0].Assets[0].Name != "reading-time.zip" {
		t.Errorf("got %.300q", fmt.Sprint(got))
	}
	s.wantClean()
}

func TestReleaseCallsTheAPIOfItsProject(t *testing.T) {
	t.Parallel()
	calls := make(chan string, 9)
	site := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		calls <- r.URL.Path + " " + string(body)
	}))
	t.Cleanup(site.Close)
	s := newSandbox(t, "filesystem")
	writeTree(t, s.Dir, tree{"shop/VERSION": "1.0.0\n", "forge/forge.json": `{"name": "Forge", "version": "1.0.0",
		"actions": {"announce": {"type": "api", "config": {"path": "/news", "template": {"tag": "{{release.tag}}", "rows": "{{selected}}"}}}}}`})
	s.shell(s.Dir, "cd shop && git init -q && git add . && git commit -qm 'fix: totals'")
	s.exits(0, "extension", "install", s.Dir+"/forge")
	steps := func(config record) record {
		config["extension"], config["action"], config["data"] = "forge", "announce", []int{7}
		return record{"steps": []record{{"id": "v", "type": "version"}, {"id": "t", "type": "git.tag"}, {"id": "tell", "type": "extension.action", "config": config}}}
	}
	s.create("component", "shop", record{
		"local_path": s.Dir + "/shop", "version_targets": []record{{"file": "VERSION", "pattern": "([0-9.]+)"}}, "release": steps(record{}),
	})
	shop := &sample{s, "shop", s.Dir + "/shop"}
	addSite := func(id string, enabled bool) {
		s.create("project", id, record{"domain": id + ".test", "component_ids": []string{"shop"}, "api": record{"enabled": enabled, "base_url": site.URL + "/" + id}})
	}
	addSite("quiet", false)
	shop.says("whose API is enabled, and none uses", 2, "release", "--dry-run")
	addSite("live", true)
	shop.do(0, "release", "patch")
	addSite("stage", true)
	s.shell(shop.Source, "git commit -q --allow-empty -m 'fix: tax'")
	shop.says("live, stage all use", 2, "release", "patch")
	named, err := json.Marshal(record{"release": steps(record{"project": "stage"})})
	must(t, err)
	s.exits(0, "component", "set", "shop", "--replace", "release", "--json", string(named))
	shop.do(0, "release", "patch")
	if got := <-calls + <-calls; got != `/live/news {"tag":"v1.0.1","rows":[7]}/stage/news {"tag":"v1.0.2","rows":[7]}` || len(calls) > 0 {
		t.Errorf("got %s", got)
	}
}

// startRegistry runs a sparse Cargo registry that takes tally 1.2.0, and counts the uploads.
func startRegistry(t *testing.T) (index string, uploads *atomic.Int32) {
	t.Helper()
	uploads = new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == "/config.json":
			_, _ = fmt.Fprintf(w, `{"dl": "http://%[1]s/dl", "api": "http://%[1]s"}`, r.Host)
		case r.URL.Path == "/api/v1/crates/new":
			_, _ = io.Copy(io.Discard, r.Body)
			uploads.Add(1)
			_, _ = io.WriteString(w, "{}")
		case r.URL.Path == "/ta/ll/tally" && uploads.Load() > 0:
			_, _ = fmt.Fprintf(w, `{"name": "tally", "vers": "1.2.0", "deps": [], "features": {}, "cksum": "%064d"}`, 0)
		default:
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(server.Close)
	return "sparse+" + server.URL + "/", uploads
}

func TestRustPackagesAndPublishesOnce(t *testing.T) {
	t.Parallel()
	s := newSample(t, "rust", "tally")
	index, uploads := startRegistry(t)
	s.Env = append(s.Env, "CARGO_REGISTRY_DEFAULT=local", "CARGO_REGISTRIES_LOCAL_INDEX="+index, "CARGO_REGISTRIES_LOCAL_TOKEN=stand-in")
	script := func(status int, want, line string) {
		t.Helper()
		if got := s.exits(status, "extension", "exec", "rust", "-c", s.ID, `bash "$HOMEBOY_EXTENSION_PATH"/scripts/`+line); !strings.Contains(got.Stdout+got.Stderr, want) {
			t.Errorf("%s does not say %q:\n%s%s", line, want, got.Stdout, got.Stderr)
		}
	}
	s.replace("Cargo.toml", "[package]", "[package]\npublish = [\"local\"]")
	s.shell(s.Source, "git commit -qam Registry")
	script(0, `/.homeboy-build/tally-1.2.0.crate", "type": "crate"}]`, "package.sh")
	s.Env = append(s.Env, "CARGO_NET_OFFLINE=false")
	script(2, "No crate is at 1.3.0", "publish.sh 1.3.0")
	script(0, "Uploading", "publish.sh 1.2.0")
	script(0, "already in the registry", "publish.sh 1.2.0")
	s.wantClean()
	s.replace("Cargo.toml", `["local"]`, "false")
	script(0, "has publish = false", "publish.sh 1.2.0")
	if uploads.Load() != 1 {
		t.Errorf("got %d uploads", uploads.Load())
	}
}
