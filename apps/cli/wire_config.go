package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/boltstore"
	"homeboy/adapters/extstore"
	"homeboy/adapters/fsstore"
	"homeboy/adapters/keychain"
	"homeboy/adapters/secretfile"
	"homeboy/apps/cli/internal/configcmd"
	"homeboy/domain/catalog/workspace"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/secret"
	"homeboy/domain/settings"
	"homeboy/domain/storage"
	"homeboy/ports"
)

// configSet provides the settings, and the store and secrets that they choose.
var configSet = wire.NewSet(
	settings.NewFile,
	storageBackends,
	storage.NewSelector,
	wire.Bind(new(settings.Stores), new(*storage.Selector)),
	secretBackends,
	secret.New,
	wire.Bind(new(ports.Secrets), new(*secret.Store)),
	wire.Struct(new(settings.Editor), "*"),
	wire.Struct(new(storage.Migrator), "*"),
	wire.Struct(new(configcmd.Commands), "*"),
)

func storageBackends(station ports.Workstation, extensions *extension.Registry, processes execution.Processes) storage.Backends {
	return storage.Offered{
		Builtin: storage.Builtin{
			settings.StorageFilesystem: fsstore.New(station),
			settings.StorageBolt:       boltstore.New(station),
		},
		Extensions: extensions,
		// The builder that others use has the catalog, which needs this store.
		Contexts: &execution.Builder{Station: station, Processes: processes},
		Connect:  func(script ports.StoreScript) ports.Store { return extstore.New(station, processes, script) },
	}
}

func secretBackends(station ports.Workstation, shared *workspace.Store) secret.Backends {
	return secret.Backends{Keychain: shared.Secrets(keychain.New(station)), File: shared.Secrets(secretfile.New(station))}
}
