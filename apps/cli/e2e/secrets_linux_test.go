package e2e_test

import (
	"bufio"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
)

// startKeyring gives the sandbox a session bus and a GNOME Keyring of its own.
func (s *sandbox) startKeyring() {
	s.t.Helper()
	start := func(daemon *exec.Cmd) {
		daemon.Env, daemon.SysProcAttr = s.Env, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
		must(s.t, daemon.Start())
		s.t.Cleanup(func() { _ = daemon.Wait() }) // The end of the test's context kills it.
	}
	dir := s.t.TempDir()
	config := filepath.Join(dir, "bus.conf")
	sshtest.Write(s.t, config, `<busconfig><type>session</type><listen>unix:path=`+dir+`/bus</listen>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`)
	bus := exec.CommandContext(s.t.Context(), "dbus-daemon", "--nofork", "--print-address", "--config-file="+config)
	out, err := bus.StdoutPipe()
	must(s.t, err)
	start(bus)
	address, err := bufio.NewReader(out).ReadString('\n')
	must(s.t, err)
	s.Env = append(s.Env, "HOMEBOY_SECRETS=keychain", "XDG_RUNTIME_DIR="+dir, "DBUS_SESSION_BUS_ADDRESS="+strings.TrimSpace(address))
	keyring := exec.CommandContext(s.t.Context(), "gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	keyring.Stdin = strings.NewReader("test")
	start(keyring)
	for deadline := time.Now().Add(time.Minute); s.run("secret", "list").Status != 0 && time.Now().Before(deadline); {
		time.Sleep(50 * time.Millisecond)
	}
}

func TestRealKeyring(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	box.startKeyring()
	box.create("project", "site", record{"api": tokenAPI(t)})
	box.piping("\ufeff"+secretMark+"-new\r\n", "secret", "set", "site:access_token")
	if got := box.piping("\n", "secret", "set", "site:access_token"); got.Status != 2 {
		t.Errorf("an empty value: %+v", got)
	}
	box.exits(0, "api", "site", "get", "/echo")
	if got := box.exits(0, "secret", "list").get("data.names|@ugly").Raw; got != `["site:access_token"]` {
		t.Errorf("names: %s", got)
	}
	wantNoSecretsUnder(t, box.Home, "")
	for _, want := range []string{"true", "false"} {
		if got := box.exits(0, "secret", "delete", "site:access_token"); got.get("data.deleted").Raw != want {
			t.Errorf("got %+v, want %s", got, want)
		}
	}
	box.exits(4, "api", "site", "get", "/echo")
}

func TestSecretsReachNoOutputAndNoFile(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	key := filepath.Join(s.Home, "locked")
	s.server.Authorize(sshtest.NewKey(t, key, secretMark+"-phrase"))
	sshtest.Write(t, filepath.Join(s.ConfigDir, "extensions", "kit", "kit.json"), `{"name": "Kit", "version": "1.0.0",
		"runtime": {"run_command": "env"},
		"platform": {"database": {"cli": {"tables_command": "case {{db_password}} in *-db2) exit 9; esac"}}}}`)
	database := func(password string) record { return record{"name": "shop", "password": secretMark + password} }
	site := record{"id": "vault", "domain": "vault.test", "server_id": "web", "base_path": s.Base, "api": tokenAPI(t), "database": database("-db1")}
	for _, step := range []struct {
		status int
		input  string
		line   string
	}{
		{0, asJSON(t, site), "project create --json -"},
		{0, asJSON(t, record{"database": database("-db2")}), "project set vault --json -"},
		{0, "", "project show vault"},
		{20, "", "auth login --project vault --identifier sam --password " + secretMark + "-wrong"},
		{0, apiPassword, "auth login --project vault --identifier sam"},
		{0, "", "api vault get /echo"},
		{20, "", "api vault get /refused"},
		{0, "", "server key use web " + key},
		{10, "", "ssh vault true"},
		{2, "", "secret set ssh-key:" + key + " " + secretMark + "-phrase"},
		{0, secretMark + "-phrase\n", "secret set ssh-key:" + key},
		{0, "", "ssh vault env"},
		{0, "", "extension run kit --project vault"},
		{9, "", "db tables vault"},
		{0, "", "secret list"},
	} {
		saved := filepath.Join(s.Dir, "envelope.json")
		got := s.piping(step.input, append([]string{"--output", saved}, strings.Fields(step.line)...)...)
		if got.Status != step.status || strings.Contains(got.Stdout+got.Stderr+sshtest.Read(t, saved), secretMark) {
			t.Errorf("%s: want status %d and no secret, got %+v", step.line, step.status, got)
		}
	}
	store := filepath.Join(s.Home, ".local", "share", "homeboy", "secrets.json")
	if !strings.Contains(sshtest.Read(t, store), secretMark+"-db2") {
		t.Error("the store lacks the password")
	}
	for _, root := range []string{s.Home, s.Dir, s.server.Home, s.server.Dir} {
		wantNoSecretsUnder(t, root, store)
	}
}

func wantNoSecretsUnder(t *testing.T, root, except string) {
	t.Helper()
	must(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || path == except {
			return err
		}
		content, err := os.ReadFile(path)
		if strings.Contains(string(content), secretMark) {
			t.Errorf("%s holds a secret", path)
		}
		return err
	}))
}
