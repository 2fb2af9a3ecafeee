package catalog

import (
	"context"
	"slices"

	"homeboy/domain/fleet"
	"homeboy/domain/project"
	"homeboy/ports"
)

// Usage gives the ids of the projects that use each component.
type Usage map[string][]string

// Shared tells which projects use each linked component.
func (c *Catalog) Shared(ctx context.Context) (Usage, error) {
	return look(ctx, c, func(v *view) (Usage, error) {
		projects, err := v.list(ports.KindProject)
		if err != nil {
			return nil, err
		}
		return v.usage(projects)
	})
}

// ComponentProjects gives a component's id, and the projects that use it.
// With no ref, it is the component of the working folder.
func (c *Catalog) ComponentProjects(ctx context.Context, ref string) (id string, users []project.Project, err error) {
	users, err = look(ctx, c, func(v *view) ([]project.Project, error) {
		found, err := v.subject(ports.KindComponent, ref)
		if err != nil {
			return nil, err
		}
		id = found.id
		projects, err := v.list(ports.KindProject)
		if err != nil {
			return nil, err
		}
		return decodeAll[project.Project](v, slices.DeleteFunc(projects, func(site record) bool { return !site.uses(found) }))
	})
	return id, users, err
}

// FleetProjects gives a fleet's projects in its order, and warns of missing ones.
func (c *Catalog) FleetProjects(ctx context.Context, of fleet.Fleet) ([]project.Project, error) {
	return look(ctx, c, func(v *view) ([]project.Project, error) {
		members, err := v.members(of)
		if err != nil {
			return nil, err
		}
		return decodeAll[project.Project](v, members)
	})
}

// FleetComponents tells which of a fleet's projects use each component.
func (c *Catalog) FleetComponents(ctx context.Context, of fleet.Fleet) (Usage, error) {
	return look(ctx, c, func(v *view) (Usage, error) {
		members, err := v.members(of)
		if err != nil {
			return nil, err
		}
		return v.usage(members)
	})
}

func (v *view) members(of fleet.Fleet) ([]record, error) {
	var members []record
	seen := map[string]bool{}
	for _, ref := range of.ProjectIDs {
		member, ok, err := v.search(ports.KindProject, ref)
		switch {
		case isFault(err):
			v.warn("skipped project %q: %v", ref, err)
		case err != nil:
			return nil, err
		case !ok:
			v.warn("fleet %q lists project %q, which does not exist", of.ID, ref)
		case !seen[member.id]:
			members, seen[member.id] = append(members, member), true
		}
	}
	return members, nil
}

func (v *view) usage(projects []record) (Usage, error) {
	components, err := v.index(ports.KindComponent)
	if err != nil {
		return nil, err
	}
	usage := Usage{}
	for _, site := range projects {
		for _, id := range components.idsOf(site.references(ports.KindComponent)) {
			usage[id] = append(usage[id], site.id)
		}
	}
	return usage, nil
}

// references lists the refs that a record holds to records of a kind.
func (r record) references(kind ports.Kind) []string {
	switch {
	case r.kind == ports.KindFleet && kind == ports.KindProject:
		return r.texts(fieldProjectIDs)
	case r.kind == ports.KindProject && kind == ports.KindServer:
		return []string{r.fields.Get(fieldServerID).Text()}
	case r.kind == ports.KindProject && kind == ports.KindComponent:
		refs := r.texts(fieldComponentIDs)
		for _, attachment := range attachmentsOf(r) {
			refs = append(refs, attachment.ID)
		}
		return distinct(refs)
	}
	return nil
}

func (r record) uses(other record) bool {
	return slices.ContainsFunc(r.references(other.kind), other.answersTo)
}

// answersTo allows for references written by hand, which may be aliases.
func (r record) answersTo(ref string) bool { return ref == r.id || r.hasAlias(ref) }
