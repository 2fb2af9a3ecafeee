//go:build wireinject

package action

import (
	"io"

	"github.com/google/wire"

	"homeboy/adapters/git"
	"homeboy/adapters/github"
	"homeboy/adapters/localfs"
	"homeboy/adapters/process"
	"homeboy/adapters/ssh/sshlend"
	"homeboy/adapters/web"
	"homeboy/adapters/workflow"
	"homeboy/domain/cirun"
	"homeboy/ports"
)

func assemble(ports.Workstation, ports.Homeboy, io.Writer) cirun.Service {
	panic(wire.Build(
		process.New, wire.Bind(new(ports.Processes), new(*process.Runner)),
		localfs.New, wire.Bind(new(ports.Files), new(*localfs.Files)),
		web.New, wire.Bind(new(ports.Web), new(*web.Client)),
		github.New, wire.Bind(new(ports.GitHubPullRequests), new(*github.Client)),
		git.New, wire.Bind(new(ports.Git), new(*git.Client)),
		wire.Bind(new(ports.GitChanges), new(*git.Client)), wire.Bind(new(ports.GitDeepener), new(*git.Client)),
		wire.Bind(new(ports.GitCheckout), new(*git.Client)),
		wire.Struct(new(sshlend.Lender), "*"), wire.Bind(new(ports.SSHLender), new(sshlend.Lender)),
		wire.Struct(new(workflow.Runner), "*"), wire.Bind(new(ports.Workflow), new(workflow.Runner)),
		wire.Struct(new(cirun.Service), "*"),
	))
}
