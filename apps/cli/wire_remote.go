package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/localhost"
	"homeboy/adapters/ssh"
	"homeboy/domain/remote"
	"homeboy/ports"
)

// remoteSet provides the way to servers, on this machine and over SSH.
var remoteSet = wire.NewSet(
	localhost.New,
	wire.Bind(new(ports.LocalHost), new(*localhost.Host)),
	ssh.StandardTiming,
	ssh.NewDialer,
	ssh.NewChooser,
	wire.Bind(new(ports.Dialer), new(*ssh.Chooser)),
	wire.Bind(new(ports.KnownHosts), new(*ssh.Dialer)),
	remote.NewServers,
)
