//go:build wireinject

package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/console"
	"homeboy/ports"
)

// assemble builds one run. The function that it returns closes whatever the run opened.
func assemble(ports.Workstation, console.Streams) (application, func()) {
	panic(wire.Build(
		frameSet,
		accessSet,
		auditSet,
		checkSet,
		configSet,
		dbSet,
		deploySet,
		extensionSet,
		fileSet,
		fixSet,
		runSet,
		gitSet,
		helpSet,
		keySet,
		overviewSet,
		remoteSet,
		recordSet,
		refactorSet,
		releaseSet,
		setupSet,
		sourceSet,
		transferSet,
		upgradeSet,
		versionSet,
		workspaceSet,
		wire.Struct(new(areas), "*"),
		wire.Struct(new(application), "*"),
	))
}
