package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/process"
	"homeboy/domain/execution"
	"homeboy/ports"
)

// runSet provides the execution context, and what runs an extension's commands.
var runSet = wire.NewSet(
	contextProcesses,
	wire.Struct(new(execution.Builder), "*"),
)

func contextProcesses(station ports.Workstation) execution.Processes {
	return process.New(execution.Inherited(station))
}
