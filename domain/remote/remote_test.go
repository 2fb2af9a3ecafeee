package remote_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/server"
	"homeboy/ports"
)

type machine struct{ ports.Host }

func (machine) HasName(host string) bool { return host == "localhost" }

type disk struct{ ports.Files }

func (disk) Stat(path string) (fs.FileInfo, error) { return os.Stat(path) }

type dialer struct {
	redirects bool
	err       error
	dialed    []ports.Destination
}

func (d *dialer) Dial(_ context.Context, to ports.Destination) (ports.Host, error) {
	d.dialed = append(d.dialed, to)
	return nil, d.err
}

func (d *dialer) Redirects(context.Context, ports.Destination) (bool, error) { return d.redirects, nil }

func connect(t *testing.T, home string, ssh *dialer, record server.Server) (ports.Host, error) {
	t.Helper()
	record.ID = "web"
	return remote.NewServers(ports.Workstation{Home: home}, disk{}, machine{}, ssh).Connect(t.Context(), record)
}

func TestOnlyThisMachineOnPort22IsLocal(t *testing.T) {
	for _, c := range []struct {
		host             string
		port             int
		redirects, local bool
	}{
		{"localhost", 22, false, true},
		{"localhost", 2222, false, false},
		{"localhost", 22, true, false},
		{"web.example.test", 22, false, false},
	} {
		ssh := &dialer{redirects: c.redirects}
		host, err := connect(t, "", ssh, server.Server{Host: c.host, User: "me", Port: c.port})
		if _, local := host.(machine); err != nil || local != c.local || local == (len(ssh.dialed) > 0) {
			t.Errorf("%+v: local %v, dialed %v, error %v", c, local, ssh.dialed, err)
		}
	}
}

func TestRecordIsCheckedFirstEvenIfLocal(t *testing.T) {
	home, ssh := t.TempDir(), &dialer{}
	_, err := connect(t, home, ssh, server.Server{Host: "localhost", User: " "})
	if got := fault.From(err); got.Code != fault.SSHServerInvalid || fmt.Sprint(got.Details["missing_fields"]) != "[user]" {
		t.Errorf("with no user: %#v", got)
	}
	record := server.Server{Host: "localhost", User: "me", IdentityFile: "~/key", ForwardAgent: true}
	if _, err := connect(t, home, ssh, record); !fault.Is(err, fault.SSHIdentityFileNotFound) {
		t.Errorf("with no key file: %v", err)
	}

	key := filepath.Join(home, "key")
	if err := os.WriteFile(key, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	record.Port = 2222
	_, err = connect(t, home, ssh, record)
	want := ports.Destination{Host: "localhost", User: "me", Port: 2222, IdentityFile: key, ForwardAgent: true}
	if err != nil || !slices.Equal(ssh.dialed, []ports.Destination{want}) {
		t.Errorf("dialed %v, error %v", ssh.dialed, err)
	}
}

func TestFailuresToConnect(t *testing.T) {
	for failure, want := range map[ports.ConnectFailure]fault.Code{
		ports.Unreachable: fault.SSHConnectFailed, ports.Misconfigured: fault.SSHServerInvalid,
		ports.HostKeyRejected: fault.SSHAuthFailed, ports.AuthRejected: fault.SSHAuthFailed,
	} {
		ssh := &dialer{err: &ports.ConnectError{Failure: failure, Err: errors.New("no"), Hints: []string{"next"}}}
		_, err := connect(t, "", ssh, server.Server{Host: "web", User: "me"})
		if got := fault.From(err); got.Code != want || got.Details["server_id"] != "web" || !slices.Equal(got.Hints, []string{"next"}) {
			t.Errorf("failure %d: %#v", failure, got)
		}
	}
}

func TestOnlyACommandThatNeverStartedIsAFailureToConnect(t *testing.T) {
	for want, err := range map[string]error{
		"ssh.connect_failed never_started": ports.ErrNeverStarted,
		"remote.command_failed unknown":    ports.ErrOutcomeUnknown,
		"internal.interrupted unknown":     errors.Join(ports.ErrOutcomeUnknown, context.Canceled),
		"remote.command_timeout unknown":   errors.Join(ports.ErrOutcomeUnknown, context.DeadlineExceeded),
	} {
		if got := fault.From(remote.Fault(err)); fmt.Sprint(got.Code, " ", got.Details["outcome"]) != want {
			t.Errorf("%v: %#v", err, got)
		}
	}
	if remote.Fault(nil) != nil {
		t.Error("no error became one")
	}
}
