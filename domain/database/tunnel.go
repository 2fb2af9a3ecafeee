package database

import (
	"context"
	"fmt"
	"math"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// TunnelOutcome describes a tunnel that has been closed.
type TunnelOutcome struct {
	ProjectID string           `json:"project_id"`
	BasePath  string           `json:"base_path"`
	Domain    jsondoc.Nullable `json:"domain"`
	ExitCode  int              `json:"exit_code"`
	Success   bool             `json:"success"`
	Tunnel    TunnelEnds       `json:"tunnel"`
}

// TunnelEnds says where a tunnel starts and leads.
type TunnelEnds struct {
	LocalPort  int    `json:"local_port"`
	RemoteHost string `json:"remote_host"`
	RemotePort int    `json:"remote_port"`
	Database   string `json:"database"`
	User       string `json:"user"`
	// RemoteSocket, if set, is used in place of the host and port.
	RemoteSocket string `json:"remote_socket,omitempty"`
}

// Tunnel forwards a loopback port to the database until ctx ends. Port 0 takes any free one.
func (s *Service) Tunnel(ctx context.Context, projectRef string, localPort int) (TunnelOutcome, error) {
	if localPort < 0 || localPort > math.MaxUint16 {
		return TunnelOutcome{}, fault.Invalid("local_port", "--local-port must be from 0 to %d, not %d", math.MaxUint16, localPort)
	}
	found, err := s.load(ctx, projectRef, queryForm)
	if err != nil {
		return TunnelOutcome{}, err
	}
	address, err := found.findAddress()
	if err != nil {
		return TunnelOutcome{}, err
	}
	through := func(ctx context.Context) (ports.Network, error) {
		site, err := s.Servers.Site(ctx, s.Catalog, found.site)
		return address.from(site.Host), err
	}
	if _, err := through(ctx); err != nil {
		return TunnelOutcome{}, err
	}
	ends := TunnelEnds{
		LocalPort: localPort, RemoteHost: address.Host, RemotePort: address.Port, RemoteSocket: address.Socket,
		Database: address.name, User: address.user,
	}
	err = s.Tunnels.Forward(ctx, ports.Tunnel{
		LocalPort: localPort, Through: through, Host: address.Host, Port: address.Port,
		Listening: func(port int) {
			ends.LocalPort = port
			s.Reporter.Progress(found.site.ID, fmt.Sprintf("forwarding 127.0.0.1:%d to %s until Ctrl-C", port, address))
		},
		Failed: func(err error) {
			s.Reporter.Warn(fmt.Sprintf("cannot reach %s: %v", address, err))
		},
	})
	if err != nil {
		return TunnelOutcome{}, fault.IO(fmt.Sprintf("listen on port %d", localPort), err).Hint("Choose another with --local-port, or 0 for any free one.")
	}
	return TunnelOutcome{ProjectID: found.site.ID, BasePath: found.site.BasePath, Domain: jsondoc.Nullable(found.domain), Success: true, Tunnel: ends}, nil
}
