// Package catalog finds and changes the user's components, projects, servers
// and fleets. A Catalog reads them, and an Editor writes them.
//
// A ref is an id or an alias. One that names nothing gives config.not_found.
package catalog

import (
	"context"
	"sync"

	"homeboy/domain/component"
	"homeboy/domain/fleet"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/server"
	"homeboy/domain/shape"
	"homeboy/ports"
)

// Catalog reads records from the store and from repositories' homeboy.json files.
type Catalog struct {
	store    ports.Store
	files    ports.Files
	place    ports.Workstation
	reporter ports.Reporter
	shapes   map[ports.Kind]func() *shape.Shape
	warned   *sync.Map
}

// New makes a catalog.
func New(store ports.Store, files ports.Files, place ports.Workstation, reporter ports.Reporter) *Catalog {
	return &Catalog{store: store, files: files, place: place, reporter: reporter, shapes: lazyShapes(), warned: &sync.Map{}}
}

// Component finds a component, with its repository's homeboy.json applied.
func (c *Catalog) Component(ctx context.Context, ref string) (component.Component, error) {
	return one[component.Component](ctx, c, ports.KindComponent, ref)
}

// Project finds a project.
func (c *Catalog) Project(ctx context.Context, ref string) (project.Project, error) {
	return one[project.Project](ctx, c, ports.KindProject, ref)
}

// Server finds a server.
func (c *Catalog) Server(ctx context.Context, ref string) (server.Server, error) {
	return one[server.Server](ctx, c, ports.KindServer, ref)
}

// Fleet finds a fleet.
func (c *Catalog) Fleet(ctx context.Context, ref string) (fleet.Fleet, error) {
	return one[fleet.Fleet](ctx, c, ports.KindFleet, ref)
}

// Components lists the stored, attached and discovered components. Like every
// list, it is sorted by id and leaves out a damaged record with a warning.
func (c *Catalog) Components(ctx context.Context) ([]component.Component, error) {
	return every[component.Component](ctx, c, ports.KindComponent)
}

// Projects lists the projects.
func (c *Catalog) Projects(ctx context.Context) ([]project.Project, error) {
	return every[project.Project](ctx, c, ports.KindProject)
}

// Fleets lists the fleets.
func (c *Catalog) Fleets(ctx context.Context) ([]fleet.Fleet, error) {
	return every[fleet.Fleet](ctx, c, ports.KindFleet)
}

// Servers lists the servers.
func (c *Catalog) Servers(ctx context.Context) ([]server.Server, error) {
	return every[server.Server](ctx, c, ports.KindServer)
}

// Entity finds a record of any kind, as output shows it. It also finds a server
// by its host and, given no ref, the component of the working folder.
func (c *Catalog) Entity(ctx context.Context, kind ports.Kind, ref string) (jsondoc.Value, error) {
	found, err := c.Source(ctx, kind, ref)
	return found.Entity, err
}

// Entities lists the records of any kind, as output shows them.
func (c *Catalog) Entities(ctx context.Context, kind ports.Kind) ([]jsondoc.Value, error) {
	all, err := c.Sources(ctx, kind)
	entities := make([]jsondoc.Value, len(all))
	for i, found := range all {
		entities[i] = found.Entity
	}
	return entities, err
}

// IDs lists the ids of a kind with no warnings, for a shell to offer.
func (c *Catalog) IDs(ctx context.Context, kind ports.Kind) ([]string, error) {
	return look(ctx, c, func(v *view) ([]string, error) {
		v.silent = true
		records, err := v.list(kind)
		return idsOf(records), err
	})
}

func one[T any](ctx context.Context, c *Catalog, kind ports.Kind, ref string) (T, error) {
	return lookUp[T](ctx, c, func(v *view) (record, error) { return v.find(kind, ref) })
}

// lookUp gives the record that find picks, in its Go type.
func lookUp[T any](ctx context.Context, c *Catalog, find func(*view) (record, error)) (T, error) {
	return look(ctx, c, func(v *view) (typed T, err error) {
		found, err := find(v)
		if err != nil {
			return typed, err
		}
		v.warnOfMisspellings(found)
		document, err := v.resolve(found)
		if err != nil {
			return typed, err
		}
		err = c.Shape(found.kind).Decode(document, &typed)
		return typed, err
	})
}

func every[T any](ctx context.Context, c *Catalog, kind ports.Kind) ([]T, error) {
	return look(ctx, c, func(v *view) ([]T, error) {
		records, err := v.list(kind)
		if err != nil {
			return nil, err
		}
		return decodeAll[T](v, records)
	})
}

func decodeAll[T any](v *view, records []record) ([]T, error) {
	typed := make([]T, len(records))
	for i, found := range records {
		if err := v.Shape(found.kind).Decode(v.resolveLeniently(found), &typed[i]); err != nil {
			return nil, err
		}
	}
	return typed, nil
}
