package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/sshkeys"
	"homeboy/apps/cli/internal/keycmd"
	"homeboy/domain/serverkey"
	"homeboy/ports"
)

// keySet provides `server key`.
var keySet = wire.NewSet(
	sshkeys.New,
	wire.Bind(new(ports.Keys), new(*sshkeys.Keys)),
	wire.Struct(new(serverkey.Keeper), "*"),
	wire.Struct(new(keycmd.Commands), "*"),
)
