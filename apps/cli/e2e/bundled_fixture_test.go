//go:build unix

package e2e_test

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

// sample is a committed copy of a project in the repository's testdata, with its bundled extension installed.
type sample struct {
	*sandbox
	ID, Source string
}

func newSample(t *testing.T, extension, id string) *sample {
	t.Helper()
	return newSandbox(t, "filesystem").addSample(extension, id)
}

func (s *sandbox) addSample(extension, id string) *sample {
	s.t.Helper()
	source := filepath.Join(s.Dir, "it's mine", id)
	must(s.t, os.CopyFS(source, os.DirFS(filepath.Join("..", "..", "..", "testdata", id))))
	s.Env = append(s.Env, toolchainEnv(s.t)...)
	s.shell(source, "git init -q && git add . && git commit -qm Start")
	s.exits(0, "extension", "install", extension)
	s.create("component", id, record{"local_path": source, "remote_path": "wp-content/plugins/" + id, "extensions": record{extension: record{}}})
	return &sample{s, id, source}
}

// toolchainEnv lets a scratch HOME use the real one's Rust toolchains and Go build cache.
func toolchainEnv(t *testing.T) []string {
	t.Helper()
	home, err := os.UserHomeDir()
	must(t, err)
	cache, err := exec.CommandContext(t.Context(), "go", "env", "GOCACHE").Output()
	must(t, err)
	return []string{
		"RUSTUP_HOME=" + cmp.Or(os.Getenv("RUSTUP_HOME"), filepath.Join(home, ".rustup")),
		"GOCACHE=" + strings.TrimSpace(string(cache)),
		"GOPROXY=off", "CARGO_NET_OFFLINE=true", "COMPOSER_DISABLE_NETWORK=1", "npm_config_offline=true", "npm_config_update_notifier=false",
	}
}

// do runs a command on the component, and returns its data.
func (s *sample) do(status int, command string, flags ...string) gjson.Result {
	s.t.Helper()
	return s.exits(status, append([]string{command, s.ID}, flags...)...).get("data")
}

// says runs a command on the component, whose output must hold the text.
func (s *sample) says(text string, status int, command string, flags ...string) {
	s.t.Helper()
	got := s.exits(status, append([]string{command, s.ID}, flags...)...)
	if !strings.Contains(got.Stdout+got.Stderr, text) {
		s.t.Errorf("%s %q does not say %q:\n%s%s", command, flags, text, got.Stdout, got.Stderr)
	}
}

func (s *sample) write(files tree) {
	s.t.Helper()
	writeTree(s.t, s.Source, files)
}

func (s *sample) replace(file, old, replacement string) {
	s.t.Helper()
	content, err := os.ReadFile(filepath.Join(s.Source, file))
	must(s.t, err)
	if !strings.Contains(string(content), old) {
		s.t.Fatalf("%s lacks %q", file, old)
	}
	s.write(tree{file: strings.Replace(string(content), old, replacement, 1)})
}

func (s *sample) wantOutput(line, want string) {
	s.t.Helper()
	if got := s.shell(s.Source, line); got != want {
		s.t.Errorf("%s printed\n%s\nwant\n%s", line, got, want)
	}
}

func (s *sample) wantClean() {
	s.t.Helper()
	s.wantOutput("git status --porcelain", "")
}

// standIn puts a shell script first on PATH.
func (s *sandbox) standIn(program, script string) {
	s.t.Helper()
	dir := filepath.Join(s.Home, "bin")
	writeTree(s.t, dir, tree{program: executable + "#!/bin/sh\n" + script + "\n"})
	s.Env = append(s.Env, "PATH="+dir+":"+os.Getenv("PATH"))
}
