package cli

import (
	"os"
	"runtime"

	"github.com/google/wire"

	"homeboy/adapters/process"
	"homeboy/apps/cli/internal/upgradecmd"
	"homeboy/domain/upgrade"
	"homeboy/ports"
)

// upgradeSet provides upgrades of Homeboy itself.
var upgradeSet = wire.NewSet(
	thisBuild,
	launcher,
	wire.Struct(new(upgrade.Service), "*"),
	wire.Struct(new(upgradecmd.Commands), "*"),
)

func launcher(runner *process.Runner) ports.Launcher { return runner }

func thisBuild() upgrade.Build {
	return upgrade.Build{Version: Version, Repository: upgradeRepository, OS: runtime.GOOS, Arch: runtime.GOARCH, Executable: os.Executable}
}
