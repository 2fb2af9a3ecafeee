package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/filecmd"
	"homeboy/domain/sitefile"
)

// fileSet provides `file` and `logs`.
var fileSet = wire.NewSet(
	wire.Struct(new(sitefile.Service), "*"),
	wire.Struct(new(filecmd.Commands), "*"),
)
