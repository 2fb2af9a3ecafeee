package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/git"
	"homeboy/adapters/web"
	"homeboy/apps/cli/internal/deploycmd"
	"homeboy/domain/build"
	"homeboy/domain/deploy"
	"homeboy/domain/extension"
	"homeboy/domain/fleet/notify"
	"homeboy/domain/settings"
	"homeboy/domain/version"
	"homeboy/ports"
)

// deploySet provides builds and deploys.
var deploySet = wire.NewSet(
	git.New,
	wire.Bind(new(ports.Git), new(*git.Client)),
	wire.Bind(new(ports.GitFiles), new(*git.Client)),
	wire.Bind(new(ports.GitScratch), new(*git.Client)),
	web.New,
	wire.Bind(new(ports.Web), new(*web.Client)),
	wire.Bind(new(ports.Certificates), new(*web.Client)),
	wire.Bind(new(version.History), new(*git.Client)),
	versionReader,
	wire.Struct(new(build.Builder), "*"),
	wire.Struct(new(notify.Notifier), "*"),
	wire.Struct(new(deploy.Service), "*"),
	wire.Struct(new(deploycmd.Commands), "*"),
)

func versionReader(files ports.FileReader, file *settings.File, extensions *extension.Registry, history version.History) *version.Reader {
	return version.NewReader(files, file, extensions).WithHistory(history)
}
