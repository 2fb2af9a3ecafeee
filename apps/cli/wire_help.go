package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/helpcmd"
)

var helpSet = wire.NewSet(wire.Struct(new(helpcmd.Commands), "*"))
