package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/bundled"
	"homeboy/adapters/git"
	"homeboy/adapters/localfs"
	"homeboy/apps/cli/internal/extensioncmd"
	"homeboy/apps/cli/internal/runcmd"
	"homeboy/domain/installer"
	"homeboy/ports"
)

// extensionSet provides the installed extensions, and the commands that manage them.
var extensionSet = wire.NewSet(
	installer.NewRegistry,
	cloner,
	treeCopier,
	bundledExtensions,
	wire.Struct(new(installer.Service), "*"),
	extensionExtras,
	wire.Struct(new(extensioncmd.Commands), "*"),
)

func cloner(client *git.Client) ports.Cloner { return client }

func treeCopier(files *localfs.Files) ports.TreeCopier { return files }

func bundledExtensions() installer.Bundled { return bundled.Extensions() }

func extensionExtras(running runcmd.Commands) extensioncmd.Extras { return running.For }
