package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/fixcmd"
	"homeboy/domain/autofix"
	"homeboy/domain/itemmove"
	"homeboy/domain/refactorscript"
	"homeboy/domain/sourceedit"
)

// fixSet provides the fixes of an audit, refactor add and refactor move.
var fixSet = wire.NewSet(
	wire.Struct(new(sourceedit.Reader), "*"),
	wire.Struct(new(refactorscript.Finder), "*"),
	wire.Struct(new(autofix.Fixer), "*"),
	wire.Struct(new(itemmove.Mover), "*"),
	wire.Struct(new(fixcmd.Commands), "*"),
)
