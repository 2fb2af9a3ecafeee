package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/git"
	"homeboy/apps/cli/internal/releasecmd"
	"homeboy/apps/cli/internal/versioncmd"
	"homeboy/domain/release"
)

// releaseSet provides releases.
var releaseSet = wire.NewSet(
	releaseRepository,
	versionReleases,
	wire.Struct(new(release.Service), "*"),
	wire.Struct(new(releasecmd.Commands), "*"),
)

func releaseRepository(client *git.Client) release.Repository { return client }

// versionReleases gives the `version` group the commands that release.
func versionReleases(commands releasecmd.Commands) versioncmd.Releases {
	return versioncmd.Releases{Subcommands: commands.VersionCommands(), Bump: commands.Bump}
}
