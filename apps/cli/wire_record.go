package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/keycmd"
	"homeboy/apps/cli/internal/overviewcmd"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/runcmd"
	"homeboy/domain/catalog"
	"homeboy/domain/secret"
	"homeboy/domain/settings"
	"homeboy/domain/version"
	"homeboy/ports"
)

// recordSet provides the catalog, its editor and their commands.
var recordSet = wire.NewSet(
	catalog.New,
	storedSecrets,
	recordEditor,
	recordExtras,
	wire.Struct(new(recordcmd.Commands), "*"),
)

func recordEditor(records *catalog.Catalog, file *settings.File, secrets catalog.StoredSecrets, history version.History) *catalog.Editor {
	return catalog.NewEditor(records, file, secrets).WithHistory(history)
}

func storedSecrets(station ports.Workstation, file *settings.File, backends secret.Backends) catalog.StoredSecrets {
	station.Env = nil
	return secret.New(station, file, backends)
}

// recordExtras gathers the subcommands that other areas add to the four groups.
// An area adds its Commands as a parameter, and an entry for its kind.
func recordExtras(keys keycmd.Commands, discovery runcmd.Discovery, hosts overviewcmd.Hosts) recordcmd.Extras {
	return recordcmd.Extras{
		ports.KindServer:  keys.All(),
		ports.KindProject: append(discovery.All(), hosts.Project()...),
		ports.KindFleet:   hosts.Fleet(),
	}
}
