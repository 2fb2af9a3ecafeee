package e2e_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/modelcontextprotocol/go-sdk/mcp"
	"github.com/tidwall/gjson"
)

// agent is the SDK's client, connected to homeboy mcp.
type agent struct {
	*mcp.ClientSession
	t        *testing.T
	progress chan string
}

type toolArgs = map[string]any

func connectAgent(box *sandbox, flags ...string) agent {
	box.t.Helper()
	transport := &mcp.CommandTransport{Command: box.command(append([]string{"mcp"}, flags...)...)}
	progress := make(chan string, 100)
	options := &mcp.ClientOptions{ProgressNotificationHandler: func(_ context.Context, request *mcp.ProgressNotificationClientRequest) {
		progress <- request.Params.Message
	}}
	session, err := mcp.NewClient(&mcp.Implementation{Name: "test", Version: "1"}, options).Connect(box.t.Context(), transport, nil)
	if err != nil {
		box.t.Fatal(err)
	}
	box.t.Cleanup(func() { _ = session.Close() })
	return agent{session, box.t, progress}
}

// offers checks which tools, and which keys written as "tool key", are and are not listed.
func (a agent) offers(present, absent string) {
	a.t.Helper()
	listed := map[string]bool{}
	for tool, err := range a.Tools(a.t.Context(), nil) {
		if err != nil {
			a.t.Fatal(err)
		}
		listed[tool.Name] = true
		schema, _ := tool.InputSchema.(map[string]any)
		properties, _ := schema["properties"].(map[string]any)
		for key := range properties {
			listed[tool.Name+" "+key] = true
		}
	}
	for want, names := range map[bool]string{true: present, false: absent} {
		for name := range strings.SplitSeq(names, ", ") {
			if listed[name] != want {
				a.t.Errorf("%s: offered is %v", name, !want)
			}
		}
	}
}

// gets calls a tool, and checks that a gjson path of its envelope holds a text.
func (a agent) gets(tool string, args toolArgs, path, want string) {
	a.t.Helper()
	result, err := a.CallTool(a.t.Context(), &mcp.CallToolParams{Name: tool, Arguments: args})
	if err != nil {
		a.t.Fatal(err)
	}
	content, _ := result.Content[0].(*mcp.TextContent)
	if !strings.Contains(gjson.Get(content.Text, path).String(), want) || result.IsError == gjson.Get(content.Text, "success").Bool() {
		a.t.Errorf("%s %v: want %q at %s, got IsError %v and %s", tool, args, want, path, result.IsError, content.Text)
	}
}

func plantForAgent(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o700)); err != nil {
		t.Fatal(err)
	}
}

func TestMCPOnlyReadsByDefault(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "bolt")
	box.exits(0, "component", "create", "shop", "--local-path", box.Dir)
	ran, extension := filepath.Join(box.Home, "ran"), filepath.Join(box.ConfigDir, "extensions", "odd")
	plantForAgent(t, filepath.Join(extension, "odd.json"),
		`{"name": "Odd", "version": "1.0.0", "provides": {"file_extensions": ["odd"]}, "scripts": {"fingerprint": "print.sh"}}`)
	plantForAgent(t, filepath.Join(extension, "print.sh"), "touch '"+ran+"'; echo {}")
	plantForAgent(t, filepath.Join(box.Dir, "a.odd"), "odd\n")
	plantForAgent(t, filepath.Join(box.Dir, "a.go"), "package a\n\nfunc A() {}\n")

	client := connectAgent(box)
	client.offers("component_show ID, audit only, deploy fleet, refactor_rename from, logs_show lines, schema KIND",
		"component_delete, db_query, extension_list, ssh, mcp, audit fix, audit sarif, audit read-only, deploy check, deploy pull, "+
			"drift pull, version bump, logs_show local, logs_show follow, changes json, refactor_rename write, refactor_rename path, list output")
	client.gets("component_show", toolArgs{"ID": "shop"}, "data", box.Dir)
	client.gets("component_show", toolArgs{"ID": "--output=" + ran}, "error.message", "no component is named")
	client.gets("version", toolArgs{"COMPONENT": "bump"}, "error.message", "no component is named")
	client.gets("audit", toolArgs{"TARGET": "shop", "baseline": true}, "error.message", "baseline")
	client.gets("audit", toolArgs{"TARGET": "shop"}, "data", "a read-only run starts no script")
	for _, path := range []string{ran, filepath.Join(box.Home, ".cache")} {
		if _, err := os.Stat(path); err == nil {
			t.Errorf("%s was written", path)
		}
	}
	box.run("audit", "shop")
	if _, err := os.Stat(ran); err != nil {
		t.Errorf("a plain audit ran no script either: %v", err)
	}
}

func TestMCPWritesAndCancels(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	client := connectAgent(box, "--allow-write")
	client.offers("component_delete, audit write, secret_set stdin, ssh COMMAND", "mcp, db_tunnel, db_connect, logs_show follow")
	client.gets("component_create", toolArgs{"ID": "shop", "local-path": box.Dir}, "success", "true")
	client.gets("component_set", toolArgs{"ID": "shop", "SPEC": `{"build_command": "echo $$ > pid; echo compiling; exec sleep 60", "build_artifact": "a.zip"}`}, "success", "true")
	client.gets("component_set", toolArgs{"ID": "shop", "SPEC": "--output=x"}, "error.message", "dash")
	client.gets("component_set", toolArgs{"ID": "shop", "json": "-"}, "success", "false")
	client.gets("secret_set", toolArgs{"NAME": "token", "stdin": "value"}, "success", "true")
	client.gets("ssh", toolArgs{"TARGET": "shop"}, "error.message", "COMMAND")

	if said, err := exec.CommandContext(t.Context(), "git", "init", box.Dir).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	plantForAgent(t, filepath.Join(box.Dir, "a.txt"), "a")
	client.gets("git_commit", toolArgs{"COMPONENT": "shop", "MESSAGE": "-a first", "files": []string{"a.txt"}}, "success", "true")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		_, _ = client.CallTool(ctx, &mcp.CallToolParams{Meta: mcp.Meta{"progressToken": 7}, Name: "build", Arguments: toolArgs{"COMPONENT": []string{"shop"}}})
	}()
	var pid int
	awaitForAgent(t, "the build to start", func() bool {
		text, _ := os.ReadFile(filepath.Join(box.Dir, "pid"))
		pid, _ = strconv.Atoi(strings.TrimSpace(string(text)))
		return pid > 0
	})
	client.gets("component_list", nil, "data", "shop")
	awaitForAgent(t, "progress", func() bool { return len(client.progress) > 0 && <-client.progress != "" })
	cancel()
	awaitForAgent(t, "the build to end", func() bool {
		process, err := os.FindProcess(pid)
		return err != nil || process.Signal(syscall.Signal(0)) != nil
	})
}

func TestMCPArgumentsKeepTheirMeaning(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	plantForAgent(t, filepath.Join(box.Dir, "homeboy.json"), `{"id": "shop", "changelog_target": "CHANGELOG.md", "version_targets": [{"file": "package.json"}]}`)
	plantForAgent(t, filepath.Join(box.Dir, "package.json"), `{"version": "1.0.0"}`)
	plantForAgent(t, filepath.Join(box.Dir, "CHANGELOG.md"), "# Changelog\n\n## [1.0.0]\n\n- First\n")
	if said, err := exec.CommandContext(t.Context(), "git", "init", box.Dir).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	box.exits(0, "component", "create", "shop", "--local-path", box.Dir)
	client := connectAgent(box, "--allow-write")
	client.gets("changelog_add", toolArgs{"MESSAGE": "Gift cards"}, "data.messages", "Gift cards")
	client.gets("git_commit", toolArgs{"MESSAGE": "shop"}, "success", "true")
	client.gets("git_tag", toolArgs{"NAME": "before-redesign"}, "success", "true")
	if _, err := os.Stat(filepath.Join(box.Dir, ".git", "refs", "tags", "before-redesign")); err != nil {
		t.Error(err)
	}
	client.gets("version_next", toolArgs{"BUMP": "minor"}, "data", "1.1.0")
	client.gets("component_set", toolArgs{"SPEC": `{"id": "shop", "remote_path": "plugins/cart"}`}, "data", "plugins/cart")
	client.gets("project_create", toolArgs{"DOMAIN": "east"}, "error.message", "missing ID")
}

func TestMCPAreasAndLargeResults(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	box.exits(2, "mcp", "--tools", "deploi")
	box.exits(2, "mcp", "--tools", "")
	box.exits(2, "mcp", "--tools", "rollback")
	client := connectAgent(box, "--tools", "list,fleet")
	client.offers("list, fleet_show, result_page", "deploy, component_list, fleet_delete")
	client.gets("list", nil, "summarised", `result_page with {"result": 1}`)
	client.gets("result_page", toolArgs{"result": 1, "path": "data.tree.commands.#(name==version).{name,\"success\":!true}"}, "name", "version")
	client.gets("result_page", toolArgs{"result": 2}, "error.message", "no result 2")
}

func awaitForAgent(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for " + what)
		}
	}
}
