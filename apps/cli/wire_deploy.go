package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/git"
	"homeboy/adapters/web"
	"homeboy/apps/cli/internal/deploycmd"
	"homeboy/domain/build"
	"homeboy/domain/deploy"
	"homeboy/domain/version"
	"homeboy/ports"
)

// deploySet provides builds and deploys.
var deploySet = wire.NewSet(
	git.New,
	wire.Bind(new(ports.Git), new(*git.Client)),
	wire.Bind(new(ports.GitFiles), new(*git.Client)),
	web.New,
	wire.Bind(new(ports.Web), new(*web.Client)),
	version.NewReader,
	wire.Struct(new(build.Builder), "*"),
	wire.Struct(new(deploy.Service), "*"),
	wire.Struct(new(deploycmd.Commands), "*"),
)
