//go:build unix

package e2e_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"homeboy/adapters/github"
	"homeboy/adapters/github/githubtest"
	"homeboy/adapters/localfs"
	"homeboy/adapters/process"
	"homeboy/adapters/web"
	"homeboy/apps/cli"
	"homeboy/apps/cli/internal/console"
	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/domain/upgrade"
	"homeboy/ports"
)

// installed is a small script that plays the program, and a GitHub that has no release yet.
type installed struct {
	*sandbox
	Hub     *githubtest.Server
	Program string
}

func programSaying(version string) string { return "#!/bin/sh\necho homeboy " + version + "\n" }

func newInstalled(t *testing.T) *installed {
	t.Helper()
	s := &installed{sandbox: newSandbox(t, "filesystem"), Hub: githubtest.Start(t)}
	s.Program = filepath.Join(s.Dir, "bin", "homeboy")
	must(t, os.Mkdir(filepath.Dir(s.Program), 0o755))
	must(t, os.WriteFile(s.Program, []byte(programSaying("1.0.0")), 0o755))
	s.lookAt(githubtest.Repository, s.Hub.URL)
	return s
}

func (s *installed) lookAt(repository, apiURL string) {
	writeTree(s.t, s.ConfigDir, tree{"homeboy.json": fmt.Sprintf(
		`{"upgrade": {"repository": %q, "api_url": %q}, "defaults": {"install_methods": {"homebrew": {"list_command": "false", "upgrade_command": "touch brewed"}}}}`, repository, apiURL)})
}

// offer publishes a program. An empty sum stands for the right one.
func (s *installed) offer(version, program, sum string) {
	var archive bytes.Buffer
	packed := gzip.NewWriter(&archive)
	entries := tar.NewWriter(packed)
	must(s.t, entries.WriteHeader(&tar.Header{Name: "homeboy", Mode: 0o755, Size: int64(len(program))}))
	_, err := io.WriteString(entries, program)
	must(s.t, err)
	must(s.t, entries.Close())
	must(s.t, packed.Close())
	if sum == "" {
		sum = fmt.Sprintf("%x", sha256.Sum256(archive.Bytes()))
	}
	name := fmt.Sprintf("homeboy_%s_linux_%s.tar.gz", version, runtime.GOARCH)
	s.Hub.AddRelease(githubtest.Release{Tag: "v" + version, Assets: []githubtest.Asset{
		{Name: name, Content: archive.String(), State: "uploaded"},
		{Name: "checksums.txt", Content: sum + "  " + name + "\n", State: "uploaded"},
	}})
}

func (s *installed) upgrade(request upgrade.Request) (upgrade.Outcome, error) {
	station := ports.Workstation{Home: s.Home, WorkDir: s.Dir, ConfigDir: s.ConfigDir, CacheDir: s.Home, Env: s.Env}
	files := localfs.New(station)
	service := upgrade.Service{
		Build:   upgrade.Build{Version: "1.0.0", OS: "linux", Arch: runtime.GOARCH, Executable: func() (string, error) { return s.Program, nil }},
		Station: station, Settings: settings.NewFile(station, files), Files: files, Processes: process.New(station),
		GitHub: github.New(web.New()), Reporter: console.NewReporter(console.Streams{Err: io.Discard}, station), Clock: time.Now,
	}
	return service.Upgrade(s.t.Context(), request)
}

// cutArchives passes requests on to the stand-in, and drops the link halfway through an archive.
func (s *installed) cutArchives() {
	target, err := url.Parse(s.Hub.URL)
	must(s.t, err)
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.ModifyResponse = func(response *http.Response) error {
		if response.Header.Get("Content-Type") == "application/x-gzip" {
			response.Body = io.NopCloser(io.LimitReader(response.Body, response.ContentLength/2))
		}
		return nil
	}
	front := httptest.NewServer(proxy)
	s.t.Cleanup(front.Close)
	s.lookAt(githubtest.Repository, front.URL)
}

func TestUpgradeFailuresLeaveTheOldProgram(t *testing.T) {
	for cause, arrange := range map[string]func(*installed){
		"404":             func(*installed) {},
		"be compared":     func(s *installed) { s.Hub.AddRelease(githubtest.Release{Tag: "nightly"}) },
		"this platform":   func(s *installed) { s.Hub.AddRelease(githubtest.Release{Tag: "v2.0.0"}) },
		"checksum is":     func(s *installed) { s.offer("2.0.0", programSaying("2.0.0"), strings.Repeat("0", 64)) },
		"stopped at":      func(s *installed) { s.offer("2.0.0", programSaying("2.0.0"), ""); s.cutArchives() },
		"on this machine": func(s *installed) { s.offer("2.0.0", "#!/bin/sh\nexit 9\n", "") },
	} {
		s := newInstalled(t)
		arrange(s)
		if _, err := s.upgrade(upgrade.Request{}); !fault.Is(err, fault.IOError) || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
		s.shell(s.Dir, `test "$(bin/homeboy) $(ls -A bin)" = "homeboy 1.0.0 homeboy"`)
	}
}

func TestUpgradeInstallsOnlyWhatIsNewerOrForced(t *testing.T) {
	s := newInstalled(t)
	for _, step := range []struct {
		offered, want   string
		force, upgraded bool
	}{{"1.0.0", "1.0.0", false, false}, {"1.0.0", "1.0.0", true, true}, {"1.10.0", "1.10.0", false, true}} {
		s.offer(step.offered, programSaying(step.offered), "")
		got, err := s.upgrade(upgrade.Request{Force: step.force})
		if err != nil || got.Method != "binary" || got.New != step.want || got.Upgraded != step.upgraded {
			t.Errorf("%+v gives %+v, %v", step, got, err)
		}
	}
}

func TestUpgradeFromSourceNeedsNoRepository(t *testing.T) {
	s := newInstalled(t)
	s.lookAt("", s.Hub.URL)
	writeTree(t, s.Dir, tree{"origin/apps/cli/cmd/homeboy/main.go": "", "origin/Makefile": "build:\n\tinstall -m 755 program bin/homeboy\n"})
	s.shell(s.Dir, "cd origin && git init -q && git add . && git commit -qm One && git clone -q . ../clone && mv ../bin ../clone")
	writeTree(t, s.Dir, tree{"origin/program": programSaying("1.1.0")})
	s.shell(s.Dir, "cd origin && git add . && git commit -qm Two")
	s.Program = filepath.Join(s.Dir, "clone", "bin", "homeboy")
	if _, err := s.upgrade(upgrade.Request{Force: true}); !fault.Is(err, fault.ConfigMissingKey) {
		t.Errorf("binary gives %v", err)
	}
	if got, err := s.upgrade(upgrade.Request{Method: "source"}); err != nil || got.New != "1.1.0" || s.Hub.Count(http.MethodGet) != 0 {
		t.Errorf("source gives %+v, %v", got, err)
	}
}

func TestUpgradeUsesOnlyTheFormulaThatInstalledIt(t *testing.T) {
	s := newInstalled(t)
	writeTree(t, s.ConfigDir, tree{"homeboy.json": fmt.Sprintf(`{"upgrade": {"repository": %q, "api_url": %q}}`, githubtest.Repository, s.Hub.URL)})
	writeTree(t, s.Dir, tree{
		"Cellar/homeboy-go/1.0.0/bin/homeboy":          executable + programSaying("1.0.0"),
		"Cellar/homeboy-go/1.0.0/INSTALL_RECEIPT.json": `{"source": {"tap": "acme/tools"}}`,
		"opt/homeboy-go/bin/homeboy":                   executable + programSaying("2.0.0"),
	})
	s.standIn("brew", `[ "$1" = list ] && echo /opt/Cellar/homeboy/0.9/bin/homeboy || echo "$*" >> "$HOME/brewed"`)
	s.offer("2.0.0", programSaying("2.0.0"), "")
	if _, err := s.upgrade(upgrade.Request{Method: "homebrew"}); err == nil || !strings.Contains(err.Error(), "another program") {
		t.Errorf("another's formula gives %v", err)
	}
	if got, err := s.upgrade(upgrade.Request{}); err != nil || got.Method != "binary" {
		t.Errorf("beside another's formula: %+v, %v", got, err)
	}
	s.Program = filepath.Join(s.Dir, "Cellar/homeboy-go/1.0.0/bin/homeboy")
	if got, err := s.upgrade(upgrade.Request{}); err != nil || got.Method != "homebrew" || got.New != "2.0.0" {
		t.Errorf("from a keg: %+v, %v", got, err)
	}
	if got := s.shell(s.Home, "cat brewed"); got != "update\nupgrade acme/tools/homeboy-go" {
		t.Errorf("brew was told %q", got)
	}
}

func TestUpgradeCommandLine(t *testing.T) {
	s := newInstalled(t)
	if got := s.exits(0, "update", "--check"); got.get("data.latest_version").Raw != "null" || !got.get("data.lookup_error").Exists() {
		t.Error(got.Stdout)
	}
	s.offer("99.0.0", "", "")
	s.Hub.AddRelease(githubtest.Release{Tag: "v100.0.0-rc.1", Prerelease: true})
	if got := s.exits(0, "upgrade", "--check"); got.get("data.latest_version").Str != "99.0.0" || !got.get("data.update_available").Bool() {
		t.Error(got.Stdout)
	}
	s.exits(2, "upgrade", "--method", "cargo")
	if got := s.exits(0, "upgrade", "--method", "homebrew", "--no-restart"); got.get("data.previous_version").Str != cli.Version {
		t.Error(got.Stdout)
	}
	s.shell(s.Dir, "test -f brewed")
}

func TestUpgradeIsLookedForOnceADay(t *testing.T) {
	s := newInstalled(t)
	s.offer("99.0.0", "", "")
	off := s.command("component", "list")
	off.Env = append(off.Env, "HOMEBOY_NO_UPDATE_CHECK=1")
	must(t, off.Run())
	s.shell(s.ConfigDir, "test ! -e update_check.json")
	s.exits(0, "component", "list")
	s.shell(s.ConfigDir, "for i in $(seq 300); do grep -q 99.0.0 update_check.json && exit; sleep 0.1; done; exit 1")
	if got := s.exits(0, "component", "list"); got.Stderr != "" {
		t.Errorf("with no terminal: %s", got.Stderr)
	}
	if said := stderrAtTerminal(t, s.command("component", "list")); !strings.Contains(said, "99.0.0 is available") || s.Hub.Count(http.MethodGet) != 1 {
		t.Errorf("after %d lookups: %q", s.Hub.Count(http.MethodGet), said)
	}
}

func stderrAtTerminal(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	screen, terminal, err := pty.Open()
	must(t, err)
	defer func() { _ = screen.Close() }()
	cmd.Stderr = terminal
	must(t, cmd.Run())
	must(t, terminal.Close())
	said, _ := io.ReadAll(screen) // It ends in an error once the terminal is closed.
	return string(said)
}
