package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/apicmd"
	"homeboy/apps/cli/internal/secretcmd"
	"homeboy/apps/cli/internal/sshcmd"
	"homeboy/domain/sshrun"
)

// accessSet provides `ssh`, `api`, `auth` and `secret`.
var accessSet = wire.NewSet(
	wire.Struct(new(sshrun.Service), "*"),
	wire.Struct(new(sshcmd.Commands), "*"),
	wire.Struct(new(apicmd.Commands), "*"),
	wire.Struct(new(secretcmd.Commands), "*"),
)
