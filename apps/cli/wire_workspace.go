package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/workspacecmd"
	"homeboy/domain/catalog/workspace"
	"homeboy/domain/storage"
	"homeboy/ports"
)

// workspaceSet provides the store that the catalog reads, and the workspace commands.
var workspaceSet = wire.NewSet(
	workspaceStore,
	wire.Bind(new(ports.Store), new(*workspace.Store)),
	wire.Struct(new(workspace.Exporter), "*"),
	wire.Struct(new(workspacecmd.Commands), "*"),
)

// workspaceStore is for the catalog. Migration has the selector itself, and so never sees a workspace.
func workspaceStore(own *storage.Selector, files ports.Files, station ports.Workstation) *workspace.Store {
	return workspace.NewStore(own, files, station)
}
