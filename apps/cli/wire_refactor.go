package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/fixcmd"
	"homeboy/apps/cli/internal/refactorcmd"
	"homeboy/domain/refactor"
	"homeboy/domain/undo"
)

// refactorSet provides refactor and undo.
var refactorSet = wire.NewSet(
	wire.Struct(new(undo.Store), "*"),
	wire.Struct(new(refactor.Service), "*"),
	refactorExtras,
	wire.Struct(new(refactorcmd.Commands), "*"),
)

// refactorExtras gathers the subcommands that other areas add to refactor.
func refactorExtras(fixes fixcmd.Commands) refactorcmd.Subcommands { return fixes.Subcommands }
