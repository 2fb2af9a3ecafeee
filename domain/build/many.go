package build

import (
	"context"
	"slices"

	"homeboy/domain/bulk"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/project"
)

// Request names what to build, as the command line does.
type Request struct {
	// Words holds components and at most one project, in any order.
	Words []string
	// ComponentIDs comes from a spec, and always gives a report of many.
	ComponentIDs []string
	// All is every component of the project.
	All bool
	// Dir replaces the folder of a single component.
	Dir string
}

// Result holds either one outcome or a report of many.
type Result struct {
	One  *Outcome
	Many *bulk.Report[Outcome]
}

// Run carries out a request.
func (b *Builder) Run(ctx context.Context, request Request) (Result, error) {
	site, names, inProject, err := b.Catalog.ProjectAmong(ctx, request.Words)
	if err != nil {
		return Result{}, err
	}
	switch names = slices.Concat(names, request.ComponentIDs); {
	case request.All && (!inProject || len(names) > 0):
		return Result{}, fault.Invalid("all", "--all takes a project and no components").Hint("As in: homeboy build PROJECT --all")
	case !inProject && len(names) <= 1 && len(request.ComponentIDs) == 0:
		outcome, err := b.One(ctx, append(names, "")[0], request.Dir)
		return Result{One: &outcome}, err
	case request.Dir != "":
		return Result{}, fault.Invalid("path", "--path is for a single component")
	case inProject:
		return b.inProject(ctx, site, names, request.All)
	}
	return b.many(ctx, names, func(name string) (component.Component, error) { return b.Catalog.Component(ctx, name) }), nil
}

func (b *Builder) inProject(ctx context.Context, site project.Project, names []string, all bool) (Result, error) {
	if len(names) == 0 && !all {
		return Result{}, fault.Missing("component").Hint("Name components of %q, or use --all.", site.ID)
	}
	components, err := b.Catalog.ProjectComponents(ctx, site)
	if err != nil {
		return Result{}, err
	}
	find := func(name string) (component.Component, error) { return site.Pick(components, name) }
	for _, name := range names {
		if _, err := find(name); err != nil {
			return Result{}, err
		}
	}
	if all {
		for _, one := range components {
			names = append(names, one.ID)
		}
	}
	if len(names) == 0 {
		return Result{}, fault.Invalid("project", "project %q has no components", site.ID).
			Hint("Link one with: homeboy project components add %s COMPONENT", site.ID)
	}
	return b.many(ctx, names, find), nil
}

func (b *Builder) many(ctx context.Context, names []string, find func(string) (component.Component, error)) Result {
	report := bulk.Run(ctx, "build", names, func(name string) (Outcome, bool, error) {
		found, err := find(name)
		if err != nil {
			return Outcome{}, false, err
		}
		outcome, err := b.Build(ctx, found)
		return outcome, outcome.Success, err
	})
	return Result{Many: &report}
}
