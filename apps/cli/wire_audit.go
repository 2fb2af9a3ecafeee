package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/git"
	"homeboy/apps/cli/internal/auditcmd"
	"homeboy/domain/audit"
	"homeboy/domain/auditbaseline"
	"homeboy/ports"
)

// auditSet provides audit.
var auditSet = wire.NewSet(
	gitHistory,
	auditVersion,
	wire.Struct(new(auditbaseline.Store), "*"),
	wire.Struct(new(audit.Service), "*"),
	wire.Struct(new(auditcmd.Commands), "*"),
)

func gitHistory(client *git.Client) ports.GitHistory { return client }

func auditVersion() audit.Version { return audit.Version(Version) }
