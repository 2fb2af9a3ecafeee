package deploy

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/ports"
)

// Selection names projects and components, as the command line does.
type Selection struct {
	// Words holds components and, unless another field gives the projects, one project.
	Words      []string
	Components []string
	Project    string
	// Projects, Fleet and Shared each mean many projects. Shared is every
	// project that uses one of the components.
	Projects []string
	Fleet    string
	Shared   bool
	// All is every deployable component.
	All bool
}

func (s Selection) many() bool { return len(s.Projects) > 0 || s.Fleet != "" || s.Shared }

// plan is what a request comes to.
type plan struct {
	many  bool
	named []string
	sites []*site
	// promoted is the release that a promotion ships.
	promoted *Promoted
}

func (r *run) choose(ctx context.Context) (plan, error) {
	selection := r.request.Selection
	ways := []bool{selection.Project != "", len(selection.Projects) > 0, selection.Fleet != "", selection.Shared}
	if len(slices.DeleteFunc(ways, func(used bool) bool { return !used })) > 1 {
		return plan{}, fault.Invalid("project", "use only one of --project, --projects, --fleet and --shared")
	}
	if selection.many() {
		return r.chooseMany(ctx)
	}
	chosen, named, err := r.chooseProject(ctx)
	if err != nil {
		return plan{}, err
	}
	r.noteSurplusAll(named)
	one := r.newSite(ctx, chosen, named)
	return plan{named: named, sites: []*site{one}}, one.err
}

func (r *run) chooseProject(ctx context.Context) (project.Project, []string, error) {
	selection := r.request.Selection
	named := slices.Concat(selection.Words, selection.Components)
	if selection.Project != "" {
		chosen, err := r.Catalog.Project(ctx, selection.Project)
		return chosen, named, err
	}
	if len(named) == 0 {
		return project.Project{}, nil, fault.Missing("project").Hint("Name a project, or use --fleet, --projects or --shared.")
	}
	chosen, rest, found, err := r.Catalog.ProjectAmong(ctx, selection.Words)
	if found || err != nil {
		return chosen, slices.Concat(rest, selection.Components), err
	}
	users, err := r.usersOf(ctx, named, true)
	switch {
	case err != nil:
		return project.Project{}, nil, err
	case len(users) > 1:
		return project.Project{}, nil, fault.Invalid("project", "%d projects have %s", len(users), strings.Join(named, " and ")).
			With(fault.Details{"tried": idsOf(users)}).
			Hint("Name one of them (%s), or deploy to all with --shared.", strings.Join(idsOf(users), ", "))
	}
	return users[0], named, nil
}

func (r *run) chooseMany(ctx context.Context) (plan, error) {
	selection := r.request.Selection
	chosen := plan{many: true, named: slices.Concat(selection.Words, selection.Components)}
	if len(chosen.named) == 0 && (selection.Shared || !r.request.coversAll()) {
		return chosen, nothingSelected()
	}
	r.noteSurplusAll(chosen.named)
	refs, err := r.projectRefs(ctx, chosen.named)
	if err != nil {
		return chosen, err
	}
	for _, ref := range refs {
		next := r.lookUpSite(ctx, ref, chosen.named)
		if !slices.ContainsFunc(chosen.sites, func(other *site) bool { return other.project.ID == next.project.ID }) {
			chosen.sites = append(chosen.sites, next)
		}
	}
	if !slices.ContainsFunc(chosen.sites, func(site *site) bool { return site.skipped == "" }) {
		return chosen, fault.Invalid("projects", "none of the projects exists: %s", strings.Join(refs, ", ")).
			With(fault.Details{"tried": refs}).Hint("See them with: homeboy project list")
	}
	return chosen, r.requireKnown(ctx, chosen)
}

func (r *run) projectRefs(ctx context.Context, named []string) ([]string, error) {
	switch selection := r.request.Selection; {
	case selection.Shared:
		users, err := r.usersOf(ctx, named, false)
		// Nobody can tell whether a damaged project uses them, so it fails in the open.
		damaged, damagedErr := r.Catalog.Damaged(ctx, ports.KindProject)
		return append(idsOf(users), damaged...), cmp.Or(err, damagedErr)
	case selection.Fleet != "":
		fleet, err := r.Catalog.Fleet(ctx, selection.Fleet)
		if err == nil && len(fleet.ProjectIDs) == 0 {
			err = fault.Invalid("fleet", "fleet %q has no projects", fleet.ID).Hint("Add one with: homeboy fleet add %s -p PROJECT", fleet.ID)
		}
		return fleet.ProjectIDs, err
	default:
		return selection.Projects, nil
	}
}

func (r *run) lookUpSite(ctx context.Context, ref string, named []string) *site {
	found, err := r.Catalog.Project(ctx, ref)
	switch {
	case fault.Is(err, fault.ConfigNotFound):
		r.Reporter.Warn(err.Error() + ", so it is skipped")
		return &site{project: project.Project{ID: ref}, skipped: err.Error()}
	case err != nil:
		return &site{project: project.Project{ID: ref}, err: err}
	}
	return r.newSite(ctx, found, named)
}

// requireKnown refuses a name that is no component at all, such as a typing error.
func (r *run) requireKnown(ctx context.Context, chosen plan) error {
	for _, name := range chosen.named {
		if !slices.ContainsFunc(chosen.sites, func(site *site) bool { return slices.ContainsFunc(site.components, isNamed(name)) }) {
			if _, err := r.componentID(ctx, name, nil); err != nil {
				return err
			}
		}
	}
	return nil
}

func isNamed(name string) func(component.Component) bool {
	return func(candidate component.Component) bool { return candidate.AnswersTo(name) }
}

// coversAll reports whether a request without names means every component.
func (r Request) coversAll() bool { return r.All || r.Outdated || r.Check }

func (r *run) noteSurplusAll(named []string) {
	if r.request.All && len(named) > 0 {
		r.Reporter.Warn("components are named, so --all adds no others")
	}
}

func nothingSelected() error {
	return fault.Missing("component").Hint("Name a component. A deploy also takes --all, --outdated or --check.")
}

func idsOf(projects []project.Project) []string {
	ids := make([]string, len(projects))
	for i, one := range projects {
		ids[i] = one.ID
	}
	return ids
}
