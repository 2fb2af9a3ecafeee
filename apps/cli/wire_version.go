package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/versioncmd"
	"homeboy/docs"
	"homeboy/domain/changelog"
)

// versionSet provides the commands for versions and changelogs.
var versionSet = wire.NewSet(
	ownRelease,
	wire.Struct(new(changelog.Keeper), "*"),
	wire.Struct(new(versioncmd.Commands), "*"),
)

func ownRelease() versioncmd.Own {
	return versioncmd.Own{Version: Version, Changelog: docs.Changelog()}
}
