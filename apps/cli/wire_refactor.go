package cli

import (
	"github.com/google/wire"
	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/refactorcmd"
	"homeboy/domain/undo"
)

// refactorSet provides refactor and undo.
var refactorSet = wire.NewSet(
	wire.Struct(new(undo.Store), "*"),
	refactorExtras,
	wire.Struct(new(refactorcmd.Commands), "*"),
)

// refactorExtras gathers the subcommands that other areas add to refactor.
func refactorExtras() refactorcmd.Subcommands {
	return func() []*cobra.Command { return nil }
}
