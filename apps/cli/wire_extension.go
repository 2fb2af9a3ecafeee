package cli

import (
	"github.com/google/wire"

	"homeboy/domain/extension"
)

// extensionSet provides the installed extensions, and the commands that manage them.
var extensionSet = wire.NewSet(
	extension.NewRegistry,
)
