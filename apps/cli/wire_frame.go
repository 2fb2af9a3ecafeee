package cli

import (
	"time"

	"github.com/google/wire"

	"homeboy/adapters/localfs"
	"homeboy/adapters/process"
	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/console"
	"homeboy/domain/settings"
	"homeboy/ports"
)

// frameSet provides the ports that stand for this machine and its user.
var frameSet = wire.NewSet(
	localfs.New,
	wire.Bind(new(ports.Files), new(*localfs.Files)),
	wire.Bind(new(ports.FileReader), new(*localfs.Files)),
	wire.Bind(new(ports.FileWriter), new(*localfs.Files)),
	wire.Bind(new(ports.TreeFiles), new(*localfs.Files)),
	process.New,
	wire.Bind(new(ports.Processes), new(*process.Runner)),
	console.NewReporter,
	wire.Bind(new(ports.Reporter), new(*console.Reporter)),
	console.NewPrompter,
	wire.Bind(new(ports.Prompter), new(*console.Prompter)),
	systemClock,
	preferredFormat,
	wire.Struct(new(command.Frame), "*"),
)

func systemClock() ports.Clock { return time.Now }

func preferredFormat(file *settings.File) command.PreferredFormat {
	return func() string {
		loaded, err := file.Load()
		if err != nil {
			return ""
		}
		return loaded.Output.Format
	}
}
