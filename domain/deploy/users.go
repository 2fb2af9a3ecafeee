package deploy

import (
	"context"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/suggest"
	"homeboy/ports"
)

// usersOf finds the projects that have all of the named components, or else any.
func (r *run) usersOf(ctx context.Context, named []string, all bool) ([]project.Project, error) {
	projects, err := r.Catalog.Projects(ctx)
	if err != nil {
		return nil, err
	}
	ids := make([]string, len(named))
	for i, name := range named {
		if ids[i], err = r.componentID(ctx, name, projects); err != nil {
			return nil, err
		}
	}
	users := slices.DeleteFunc(projects, func(candidate project.Project) bool {
		linked := candidate.LinkedIDs()
		lacking := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return slices.Contains(linked, id) })
		return len(lacking) == len(ids) || (all && len(lacking) > 0)
	})
	if len(users) == 0 {
		return nil, fault.Invalid("project", "no project has %s", strings.Join(ids, " and ")).
			Hint("Link it with: homeboy project components add PROJECT %s", strings.Join(ids, " "))
	}
	return users, nil
}

func (r *run) componentID(ctx context.Context, name string, projects []project.Project) (string, error) {
	if slices.ContainsFunc(projects, func(candidate project.Project) bool { return slices.Contains(candidate.LinkedIDs(), name) }) {
		return name, nil
	}
	found, err := r.Catalog.Component(ctx, name)
	if fault.Is(err, fault.ConfigNotFound) {
		return "", r.unknownName(ctx, name)
	}
	return found.ID, err
}

func (r *run) unknownName(ctx context.Context, name string) error {
	problem, kinds := "is neither a project nor a component", []ports.Kind{ports.KindComponent, ports.KindProject}
	if r.request.many() {
		problem, kinds = "is not a component", kinds[:1]
	}
	refusal := fault.Invalid("component", "%q %s", name, problem).With(fault.Details{"id": name})
	if _, err := r.Catalog.Fleet(ctx, name); err == nil {
		return refusal.Hint("It is a fleet: name it with --fleet %s", name)
	}
	var known []string
	for _, kind := range kinds {
		ids, _ := r.Catalog.IDs(ctx, kind) // only for a hint
		known = append(known, ids...)
	}
	if near := suggest.Near(name, known); len(near) > 0 {
		return refusal.Hint("Did you mean %s?", strings.Join(near, ", "))
	}
	return refusal.Hint("See the ids with `homeboy project list` and `homeboy component list`.")
}
