package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/ssh"
	"homeboy/apps/cli/internal/setupcmd"
	"homeboy/domain/discovery"
	"homeboy/ports"
)

// setupSet provides the command that prepares a first deploy.
var setupSet = wire.NewSet(
	logins,
	wire.Struct(new(discovery.Setup), "*"),
	wire.Struct(new(setupcmd.Commands), "*"),
)

func logins(dialer *ssh.Dialer) ports.Logins { return dialer }
