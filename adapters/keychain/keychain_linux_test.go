package keychain

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"
	"github.com/zalando/go-keyring"

	"homeboy/ports"
	"homeboy/ports/secretstest"
)

const busVariable = "DBUS_SESSION_BUS_ADDRESS"

// This bus starts no services, so only the test's own keyring can answer on it.
const busConfig = `<busconfig><type>session</type><listen>unix:path=SOCKET</listen>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, daemon *exec.Cmd) {
	t.Helper()
	daemon.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	must(t, daemon.Start())
	t.Cleanup(func() { _ = daemon.Wait() }) // The end of the test's context kills it.
}

// startBus gives the process a session bus of its own.
func startBus(t *testing.T) (ports.Workstation, *dbus.Conn) {
	t.Helper()
	home := t.TempDir()
	config := filepath.Join(home, "bus.conf")
	must(t, os.WriteFile(config, []byte(strings.Replace(busConfig, "SOCKET", filepath.Join(home, "bus"), 1)), 0o600))
	daemon := exec.CommandContext(t.Context(), "dbus-daemon", "--nofork", "--print-address", "--config-file="+config)
	out, err := daemon.StdoutPipe()
	must(t, err)
	start(t, daemon)
	address, err := bufio.NewReader(out).ReadString('\n')
	must(t, err)
	address = strings.TrimSpace(address)
	t.Setenv(busVariable, address)

	// go-keyring uses this shared connection, and makes another once it is closed.
	bus, err := dbus.SessionBus()
	must(t, err)
	t.Cleanup(func() { _ = bus.Close() })
	return ports.Workstation{Env: []string{busVariable + "=" + address, "HOME=" + home, "XDG_RUNTIME_DIR=" + home}}, bus
}

func startKeyring(t *testing.T) (*Keychain, *dbus.Conn, *os.Process) {
	t.Helper()
	station, bus := startBus(t)
	daemon := exec.CommandContext(t.Context(), "gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	daemon.Env, daemon.Stdin = station.Env, strings.NewReader("test")
	start(t, daemon)

	// A busy machine must not look like a keychain that does not answer.
	keychain := &Keychain{workstation: station, patience: time.Minute}
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if _, err := keychain.Names(t.Context()); err == nil || time.Now().After(deadline) {
			must(t, err)
			return keychain, bus, daemon.Process
		}
	}
}

func wantUnavailable(t *testing.T, keychain *Keychain, says string) {
	t.Helper()
	_, getErr := keychain.Get(t.Context(), "a")
	_, namesErr := keychain.Names(t.Context())
	for _, err := range []error{getErr, namesErr, keychain.Set(t.Context(), "a", ports.NewSecret("x")), keychain.Delete(t.Context(), "a")} {
		if !errors.Is(err, ports.ErrSecretsUnavailable) || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want ErrSecretsUnavailable that says %q", err, says)
		}
	}
}

func TestRealKeyring(t *testing.T) {
	keychain, bus, daemon := startKeyring(t)
	must(t, keyring.Set("another-program", "not-ours", "x"))
	secretstest.Run(t, keychain)

	must(t, keychain.Set(t.Context(), "a", ports.NewSecret("x")))
	if got, err := keyring.Get("homeboy", "a"); got != "x" {
		t.Errorf("under the service homeboy there is %q, %v", got, err)
	}

	t.Run("locked", func(t *testing.T) {
		login := []dbus.ObjectPath{"/org/freedesktop/secrets/collection/login"}
		must(t, bus.Object("org.freedesktop.secrets", "/org/freedesktop/secrets").Call("org.freedesktop.Secret.Service.Lock", 0, login).Err)
		wantUnavailable(t, &Keychain{workstation: keychain.workstation, patience: 300 * time.Millisecond}, "lock")
	})
	t.Run("never answers", func(t *testing.T) {
		must(t, daemon.Signal(syscall.SIGSTOP))
		wantUnavailable(t, &Keychain{workstation: keychain.workstation, patience: 50 * time.Millisecond}, "no answer")
	})
}

func TestBusWithNoKeyring(t *testing.T) {
	station, _ := startBus(t)
	wantUnavailable(t, New(station), "org.freedesktop.secrets")
}

func TestNoBusIsStarted(t *testing.T) {
	dir := t.TempDir()
	launched := filepath.Join(dir, "launched")
	must(t, os.WriteFile(filepath.Join(dir, "dbus-launch"), []byte("#!/bin/sh\n: >'"+launched+"'\n"), 0o700))
	t.Setenv("PATH", dir)
	t.Setenv(busVariable, "")
	wantUnavailable(t, New(ports.Workstation{Env: []string{"XDG_RUNTIME_DIR=" + dir}}), "no D-Bus session")

	stale := "unix:path=" + filepath.Join(dir, "gone")
	t.Setenv(busVariable, stale)
	wantUnavailable(t, New(ports.Workstation{Env: []string{busVariable + "=" + stale}}), "no D-Bus session")
	if _, err := os.Stat(launched); err == nil {
		t.Error("dbus-launch ran")
	}
}
