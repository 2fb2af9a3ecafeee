// Package remote turns a server's record into a host that runs scripts, on this
// machine or over SSH.
package remote

import (
	"context"
	"errors"
	"io/fs"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/server"
	"homeboy/ports"
)

// standardPort is the only port on which one of this machine's names is local.
const standardPort = 22

// Servers connects to servers. It is safe for parallel use.
type Servers struct {
	station ports.Workstation
	files   ports.Files
	local   ports.LocalHost
	ssh     ports.Dialer
}

// NewServers returns the way to every server.
func NewServers(station ports.Workstation, files ports.Files, local ports.LocalHost, ssh ports.Dialer) *Servers {
	return &Servers{station: station, files: files, local: local, ssh: ssh}
}

// Connect checks the record, and returns a host that is ready for scripts.
// Callers that name the same server share one connection.
func (s *Servers) Connect(ctx context.Context, record server.Server) (ports.Host, error) {
	to, err := s.destination(record)
	if err != nil {
		return nil, err
	}
	local, err := s.isLocal(ctx, to)
	if err != nil {
		return nil, connectFault(record, err)
	}
	if local {
		return s.local, nil
	}
	host, err := s.ssh.Dial(ctx, to)
	if err != nil {
		return nil, connectFault(record, err)
	}
	return host, nil
}

// isLocal lets ssh_config overrule a local name. Someone who has pointed
// "localhost" at a virtual machine must not get a deploy on their own disk.
func (s *Servers) isLocal(ctx context.Context, to ports.Destination) (bool, error) {
	if to.Port != standardPort || !s.local.HasName(to.Host) {
		return false, nil
	}
	redirected, err := s.ssh.Redirects(ctx, to)
	return !redirected, err
}

func (s *Servers) destination(record server.Server) (ports.Destination, error) {
	to := ports.Destination{
		Host: strings.TrimSpace(record.Host), User: strings.TrimSpace(record.User),
		Port: record.Port, ForwardAgent: record.ForwardAgent, Transport: ports.Transport(record.Transport),
	}
	for _, pin := range record.HostKeys {
		to.HostKeys += strings.TrimSpace(pin) + "\n"
	}
	if to.Port == 0 {
		to.Port = standardPort
	}
	if err := checkFields(record.ID, to); err != nil || record.IdentityFile == "" {
		return to, err
	}
	to.IdentityFile = s.station.Abs(record.IdentityFile)
	info, err := s.files.Stat(to.IdentityFile)
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && info.IsDir():
		return to, MissingKeyFile(record.ID, to.IdentityFile).
			Hint("Name another key with: homeboy server key use %s FILE", record.ID).
			Hint("Or use your agent and default keys: homeboy server key unset %s", record.ID)
	case err != nil:
		return to, fault.IO("read "+to.IdentityFile, err)
	}
	return to, nil
}

func checkFields(serverID string, to ports.Destination) error {
	var missing []string
	if to.Host == "" {
		missing = append(missing, "host")
	}
	if to.User == "" {
		missing = append(missing, "user")
	}
	if len(missing) == 0 {
		return nil
	}
	return fault.New(fault.SSHServerInvalid, "server %q has no %s", serverID, strings.Join(missing, " or ")).
		With(fault.Details{"server_id": serverID, "missing_fields": missing}).
		Hint("Set it with: homeboy server set %s --%s VALUE", serverID, missing[0])
}
