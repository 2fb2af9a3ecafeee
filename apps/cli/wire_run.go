package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/process"
	"homeboy/apps/cli/internal/runcmd"
	"homeboy/domain/api"
	"homeboy/domain/discovery"
	"homeboy/domain/execution"
	"homeboy/domain/extensionrun"
	"homeboy/domain/tool"
	"homeboy/ports"
)

// runSet provides the execution context, and what runs an extension's commands.
var runSet = wire.NewSet(
	contextProcesses,
	publishSet,
	wire.Struct(new(execution.Builder), "*"),
	wire.Struct(new(api.Client), "*"),
	wire.Struct(new(extensionrun.Runner), "*"),
	wire.Struct(new(tool.Runner), "*"),
	wire.Struct(new(discovery.Finder), "*"),
	wire.Struct(new(runcmd.Commands), "*"),
	wire.Struct(new(runcmd.Tools), "*"),
	wire.Struct(new(runcmd.Discovery), "*"),
)

func contextProcesses(station ports.Workstation) execution.Processes {
	return process.New(execution.Inherited(station))
}
