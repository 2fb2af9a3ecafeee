//go:build unix

package e2e_test

import (
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

// record is a spec for create or set.
type record map[string]any

// tree describes files by path. A value is a file's content, or one of these
// prefixes and then the content.
type tree map[string]string

const (
	linkTo     = "link:"
	executable = "executable:"
	// emptyFolder is a whole value.
	emptyFolder = "folder:"
)

// shop is the component "shop", deployed from a folder to the project "site".
type shop struct {
	*sandbox
	server *sshtest.Server
	// Source is the component's folder, and Target its live one under Base.
	Source, Base, Target string
}

// newShop puts the site on a real sshd.
func newShop(t *testing.T, options sshtest.Options) *shop {
	t.Helper()
	server := sshtest.Start(t, options)
	s := &shop{sandbox: newSandbox(t, "filesystem"), server: server, Base: filepath.Join(server.Home, "www")}
	s.Env = append(s.Env, "HOMEBOY_SSH_CONFIG="+server.Config)
	return s.register(record{"host": server.Host, "port": server.Port, "user": server.User})
}

// newLocalShop puts the site on this machine.
func newLocalShop(t *testing.T) *shop {
	t.Helper()
	s := &shop{sandbox: newSandbox(t, "filesystem"), Base: filepath.Join(t.TempDir(), "www")}
	return s.register(record{"host": "localhost", "user": "tester"})
}

func (s *shop) register(server record) *shop {
	s.Source, s.Target = filepath.Join(s.Dir, "shop"), filepath.Join(s.Base, "plugins", "shop")
	must(s.t, errors.Join(os.MkdirAll(s.Source, 0o755), os.MkdirAll(s.Base, 0o755)))
	if s.server != nil {
		s.server.Own(s.Base)
	}
	s.create("server", "web", server)
	s.create("component", "shop", record{
		"local_path": s.Source, "remote_path": "plugins/shop", "build_artifact": "dist",
		"version_targets": []record{{"file": "shop.php", "pattern": `Version: (\S+)`}},
	})
	s.addSite("site", "web", s.Base)
	return s
}

func (s *shop) addSite(id, server, base string) {
	s.create("project", id, record{"domain": id + ".test", "server_id": server, "base_path": base, "component_ids": []string{"shop"}})
}

func (s *sandbox) create(kind, id string, fields record) {
	s.t.Helper()
	fields["id"] = id
	s.exits(0, kind, "create", "--json", asJSON(s.t, fields))
}

func (s *sandbox) set(kind, id string, fields record) {
	s.t.Helper()
	args := []string{kind, "set", id, "--json", asJSON(s.t, fields)}
	for field := range fields {
		args = append(args, "--replace", field)
	}
	s.exits(0, args...)
}

func (s *shop) configure(fields record) {
	s.t.Helper()
	s.set("component", "shop", fields)
}

// release leaves a version in the source and its dist folder, and returns what should go live.
func (s *shop) release(version string, files tree) tree {
	s.t.Helper()
	all := tree{"shop.php": "<?php // Version: " + version + "\n"}
	writeTree(s.t, s.Source, all)
	maps.Copy(all, files)
	must(s.t, os.RemoveAll(filepath.Join(s.Source, "dist")))
	writeTree(s.t, filepath.Join(s.Source, "dist"), all)
	return all
}

// deploy returns the result for the one component.
func (s *shop) deploy(status int, flags ...string) gjson.Result {
	s.t.Helper()
	return s.exits(status, append([]string{"deploy", "site", "shop", "--force"}, flags...)...).get("data.results.0")
}

// ship releases and deploys a version, and checks that exactly its files are live.
func (s *shop) ship(version string, files tree) (tree, gjson.Result) {
	s.t.Helper()
	want := s.release(version, files)
	result := s.deploy(0)
	s.wantLive(want)
	return want, result
}

// edit writes files on the server, as its user.
func (s *shop) edit(files tree) {
	s.t.Helper()
	writeTree(s.t, s.Target, files)
	if s.server != nil {
		s.server.Own(s.Base)
	}
}

func (s *shop) wantLive(want tree) {
	s.t.Helper()
	if got := readTree(s.t, s.Target); !maps.Equal(got, want) {
		s.t.Fatalf("the live files are\n%q\nwant\n%q", got, want)
	}
}

// inState lists what matches a glob in the target's state folder.
func (s *shop) inState(glob string) []string {
	found, err := filepath.Glob(filepath.Join(filepath.Dir(s.Target), ".homeboy", "shop", glob))
	must(s.t, err)
	return found
}

// twin is the folder that holds the previous release.
func (s *shop) twin() string {
	s.t.Helper()
	twins := s.inState("v2.*/twin.*/shop")
	if len(twins) != 1 {
		s.t.Fatalf("the twins are %q", twins)
	}
	return twins[0]
}

// wantTidy waits for the server to free the lock and remove its work.
func (s *shop) wantTidy() {
	s.t.Helper()
	waitFor(s.t, "the lock and the stage to go", func() bool { return len(s.inState("lock.*"))+len(s.inState("v2.*/job.*")) == 0 })
}

// start runs homeboy in the background, and returns a function that waits for it.
func (s *sandbox) start(args ...string) (*os.Process, func() outcome) {
	s.t.Helper()
	var stdout, stderr strings.Builder
	cmd := s.command(args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	must(s.t, cmd.Start())
	return cmd.Process, func() outcome {
		status, err := statusOf(cmd.Wait())
		must(s.t, err)
		return outcome{status, stdout.String(), stderr.String()}
	}
}

// shell runs a line in a folder.
func (s *sandbox) shell(dir, line string) string {
	s.t.Helper()
	cmd := exec.CommandContext(s.t.Context(), "sh", "-c", line)
	cmd.Dir, cmd.Env = dir, s.Env
	output, err := cmd.CombinedOutput()
	if err != nil {
		s.t.Fatalf("%s: %v\n%s", line, err, output)
	}
	return strings.TrimSpace(string(output))
}

// gate is a command that holds a deploy until the test lets it go on.
type gate struct {
	t   *testing.T
	dir string
}

func (s *shop) newGate() gate {
	g := gate{s.t, filepath.Join(filepath.Dir(s.Base), "gate")}
	must(s.t, errors.Join(os.MkdirAll(g.dir, 0o777), os.Chmod(g.dir, 0o777)))
	return g
}

// command also ends when the test's folders are removed.
func (g gate) command() string {
	return "cd " + g.dir + " && touch reached && while [ -e reached ] && [ ! -e open ]; do sleep 0.05; done"
}

func (g gate) await() {
	g.t.Helper()
	waitFor(g.t, "the deploy to reach the gate", func() bool { return exists(filepath.Join(g.dir, "reached")) })
}

func (g gate) open() { must(g.t, os.WriteFile(filepath.Join(g.dir, "open"), nil, 0o644)) }

func waitFor(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func asJSON(t *testing.T, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	must(t, err)
	return string(text)
}

// wantFields checks gjson paths against the text of their values.
func wantFields(t *testing.T, got gjson.Result, want map[string]string) {
	t.Helper()
	for path, value := range want {
		if field := got.Get(path); field.String() != value && field.Get("@ugly").Raw != value {
			t.Errorf("%s is %s, want %s, in\n%s", path, field.Raw, value, got.Raw)
		}
	}
}

func wantText(t *testing.T, got gjson.Result, path, text string) {
	t.Helper()
	if !strings.Contains(got.Get(path).String(), text) {
		t.Errorf("%s lacks %q, in\n%s", path, text, got.Raw)
	}
}

func writeTree(t *testing.T, root string, files tree) {
	t.Helper()
	for name, content := range files {
		path := filepath.Join(root, name)
		must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		if text, ok := strings.CutPrefix(content, linkTo); ok {
			must(t, os.Symlink(text, path))
		} else if text, ok := strings.CutPrefix(content, executable); ok {
			must(t, os.WriteFile(path, []byte(text), 0o755))
		} else if content == emptyFolder {
			must(t, os.MkdirAll(path, 0o755))
		} else {
			must(t, os.WriteFile(path, []byte(content), 0o644))
		}
	}
}

func readTree(t *testing.T, root string) tree {
	t.Helper()
	files := tree{}
	must(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == root {
			return err
		}
		name := path[len(root)+1:]
		delete(files, filepath.Dir(name))
		files[name], err = describeFile(path, entry)
		return err
	}))
	return files
}

func describeFile(path string, entry fs.DirEntry) (string, error) {
	info, err := entry.Info()
	switch {
	case err != nil || entry.IsDir():
		return emptyFolder, err
	case entry.Type() == fs.ModeSymlink:
		text, err := os.Readlink(path)
		return linkTo + text, err
	}
	content, err := os.ReadFile(path)
	if info.Mode()&0o100 != 0 {
		return executable + string(content), err
	}
	return string(content), err
}
