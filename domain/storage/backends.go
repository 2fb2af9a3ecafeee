package storage

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"homeboy/domain/settings"
	"homeboy/ports"
)

// Backends finds stores by name. One that extensions add can wrap Builtin.
type Backends interface {
	// Open fails if no back end has the name.
	Open(ctx context.Context, name string) (ports.Store, error)
}

// Builtin holds the back ends that are compiled in, by name.
type Builtin map[string]ports.Store

// Open implements Backends.
func (b Builtin) Open(_ context.Context, name string) (ports.Store, error) {
	store, known := b[name]
	if !known {
		return nil, fmt.Errorf("there is no storage back end %q: choose %s", name, strings.Join(slices.Sorted(maps.Keys(b)), " or "))
	}
	return store, nil
}

// IsBuiltin reports whether a name means a back end that is compiled in.
func IsBuiltin(name string) bool {
	return name == settings.StorageFilesystem || name == settings.StorageBolt
}
