package cli

import (
	"time"

	"github.com/google/wire"

	"homeboy/adapters/localfs"
	"homeboy/adapters/process"
	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/console"
	"homeboy/ports"
)

// frameSet provides the ports that stand for this machine and its user.
var frameSet = wire.NewSet(
	localfs.New,
	wire.Bind(new(ports.Files), new(*localfs.Files)),
	wire.Bind(new(ports.FileReader), new(*localfs.Files)),
	wire.Bind(new(ports.FileWriter), new(*localfs.Files)),
	process.New,
	wire.Bind(new(ports.Processes), new(*process.Runner)),
	console.NewReporter,
	wire.Bind(new(ports.Reporter), new(*console.Reporter)),
	console.NewPrompter,
	wire.Bind(new(ports.Prompter), new(*console.Prompter)),
	systemClock,
	wire.Struct(new(command.Frame), "Streams", "Workstation", "Files", "Reporter"),
)

func systemClock() ports.Clock { return time.Now }
