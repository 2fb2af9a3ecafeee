package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/localfs"
	"homeboy/apps/cli/internal/console"
	"homeboy/apps/cli/internal/transfercmd"
	"homeboy/domain/transfer"
	"homeboy/ports"
)

// transferSet provides `transfer`, and the copier that `file download` shares.
var transferSet = wire.NewSet(
	treeBuilder,
	meters,
	wire.Struct(new(transfer.Copier), "*"),
	wire.Struct(new(transfer.Service), "*"),
	wire.Struct(new(transfercmd.Commands), "*"),
)

func treeBuilder(files *localfs.Files) ports.TreeBuilder { return files }

func meters(reporter *console.Reporter) ports.Meters { return reporter }
