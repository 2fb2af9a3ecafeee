package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/overviewcmd"
	"homeboy/domain/changelog"
	"homeboy/domain/diagnose"
	"homeboy/domain/overview"
)

// overviewSet provides the commands that tell how things stand.
var overviewSet = wire.NewSet(
	wire.Struct(new(overview.Service), "*"),
	wire.Struct(new(overviewcmd.Hosts), "*"),
	wire.Struct(new(changelog.Finder), "*"),
	wire.Struct(new(diagnose.Service), "*"),
	wire.Struct(new(overviewcmd.Commands), "*"),
)
