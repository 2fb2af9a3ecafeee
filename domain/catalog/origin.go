package catalog

import (
	"context"
	"path/filepath"

	"homeboy/domain/catalog/workspace"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// The places that a record can come from.
const (
	OriginStore      = "store"
	OriginWorkspace  = "workspace"
	OriginRepository = "repository"
)

// Sourced is a record as output shows it, with where it came from.
type Sourced struct {
	Entity jsondoc.Value
	Origin string
	// File is the workspace or the homeboy.json, and empty for a stored record.
	File string
}

// Source is Entity with the record's origin.
func (c *Catalog) Source(ctx context.Context, kind ports.Kind, ref string) (Sourced, error) {
	return look(ctx, c, func(v *view) (Sourced, error) {
		found, err := v.subject(kind, ref)
		if kind == ports.KindServer && isNotFound(err) {
			found, err = v.serverByHost(ref, err)
		}
		if err != nil {
			return Sourced{}, err
		}
		v.warnOfMisspellings(found)
		document, err := v.resolve(found)
		return found.sourced(c.Shape(kind).Filled(document)), err
	})
}

// Sources is Entities with each record's origin.
func (c *Catalog) Sources(ctx context.Context, kind ports.Kind) ([]Sourced, error) {
	return look(ctx, c, func(v *view) ([]Sourced, error) {
		records, err := v.list(kind)
		all := make([]Sourced, len(records))
		for i, found := range records {
			all[i] = found.sourced(v.entity(found))
		}
		return all, err
	})
}

// WorkspaceOf gives the workspace file that has a record, or "" if it is elsewhere or cannot be read.
func (c *Catalog) WorkspaceOf(ctx context.Context, kind ports.Kind, id string) string {
	found, _ := look(ctx, c, func(v *view) (record, error) {
		found, _, err := v.get(kind, id)
		return found, err
	})
	return found.workspace
}

func (r record) sourced(entity jsondoc.Value) Sourced {
	switch {
	case r.workspace != "":
		return Sourced{entity, OriginWorkspace, r.workspace}
	case r.repository != "":
		return Sourced{entity, OriginRepository, filepath.Join(r.repository, RepositoryFile)}
	}
	return Sourced{entity, OriginStore, ""}
}

// checkOwn refuses a workspace's record before an edit has touched anything else, such as a secret.
func (r record) checkOwn() error {
	if r.workspace == "" {
		return nil
	}
	return workspace.ReadOnly(r.kind, r.id, r.workspace)
}

// admit asks a store that can refuse a record whether it would.
func (e *edit) admit(changed record) error {
	guard, guarded := e.transaction.(interface {
		Admit(kind ports.Kind, id string, body []byte) error
	})
	if !guarded || changed.repository != "" {
		return nil
	}
	return guard.Admit(changed.kind, changed.id, changed.body())
}
