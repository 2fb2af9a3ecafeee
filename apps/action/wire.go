//go:build wireinject

package action

import (
	"github.com/google/wire"

	"homeboy/apps/cli"
	"homeboy/ports"
)

func assemble(ports.Workstation, cli.Streams) step {
	panic(wire.Build(inProcess, newWorkflowLog, wire.Struct(new(step), "*")))
}
