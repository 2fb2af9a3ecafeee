package release

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"homeboy/domain/deploy"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/ports"
)

// findSites lists the projects that --deploy covers.
func (r *release) findSites(ctx context.Context) error {
	if !r.request.Deploy {
		return nil
	}
	projects, err := r.Catalog.Projects(ctx)
	if err != nil {
		return err
	}
	for _, site := range projects {
		if slices.Contains(site.LinkedIDs(), r.component.ID) {
			r.sites = append(r.sites, site.ID)
			r.noteOtherCheckout(ctx, site)
		}
	}
	// Nobody can tell whether a damaged project uses the component, so it fails in the open.
	damaged, err := r.Catalog.Damaged(ctx, ports.KindProject)
	if r.sites = append(r.sites, damaged...); len(r.sites) == 0 && err == nil {
		return fault.Invalid("deploy", "no project uses %q, so --deploy has nowhere to go, and nothing was released", r.component.ID).
			Hint("Link it with `homeboy project components add PROJECT %s`, or leave out --deploy.", r.component.ID)
	}
	return err
}

// noteOtherCheckout warns of a project that ships the component from another folder.
func (r *release) noteOtherCheckout(ctx context.Context, site project.Project) {
	if r.request.Dir != "" {
		return
	}
	own, _ := r.Catalog.ProjectComponents(ctx, site) // the deploy reports what cannot be read
	if linked, err := site.Pick(own, r.component.ID); err == nil {
		if dir, err := r.Catalog.LocalDir(ctx, linked); err == nil && r.gitName(dir) != r.gitName(r.dir) {
			r.warn("project %q deploys %q from %s, and is refused unless that checkout holds the new version", site.ID, linked.ID, dir)
		}
	}
}

func (d *Deployment) add(site ProjectDeployment) {
	d.Projects = append(d.Projects, site)
	d.Summary.TotalProjects++
	switch site.Status {
	case deploy.Deployed:
		d.Summary.Succeeded++
	case deploy.Failed:
		d.Summary.Failed++
	default:
	}
}

// everySite gives all projects the same outcome.
func (r *release) everySite(outcome ProjectDeployment) *Deployment {
	deployment := &Deployment{Projects: []ProjectDeployment{}}
	for _, outcome.ProjectID = range r.sites {
		deployment.add(outcome)
	}
	return deployment
}

// deploy ships the released version to each project that uses the component.
func (r *release) deploy(ctx context.Context) *Deployment {
	deployment := &Deployment{Projects: []ProjectDeployment{}}
	report, err := r.ship(ctx)
	if err != nil {
		return r.everySite(ProjectDeployment{Status: deploy.Failed, Error: err.Error(), Hints: fault.From(err).Hints})
	}
	for _, site := range report.Projects {
		outcome := ProjectDeployment{ProjectID: site.ProjectID, Status: deploy.Deployed, Hints: site.Hints}
		if len(site.Results) > 0 {
			outcome.Result = &site.Results[0]
			outcome.Hints = slices.Concat(outcome.Hints, outcome.Result.Hints)
		}
		if site.Status != deploy.Deployed || outcome.Result == nil {
			outcome.Status, outcome.Error = deploy.Failed, cmp.Or(site.Error, "the component has nothing to ship")
		}
		deployment.add(outcome)
	}
	return deployment
}

func (r *release) ship(ctx context.Context) (deploy.Report, error) {
	status, err := r.Git.Status(ctx, r.dir)
	if err != nil {
		return deploy.Report{}, err
	}
	if err := r.requireAsReleased(ctx, status); err != nil {
		return deploy.Report{}, err
	}
	held := r.journal.Version
	if r.detected != nil || r.byTagsAlone() { // A deploy reads only stored targets.
		held = ""
	}
	return r.Deployer.Deploy(ctx, deploy.Request{
		Selection: deploy.Selection{Components: []string{r.component.ID}, Projects: r.sites},
		Pace:      deploy.Pace{Parallel: deploy.DefaultParallel},
		Dir:       r.request.Dir,
		// What others have pushed since is no part of this release.
		Version: held, NoPull: true,
		// Whatever is uncommitted is the release's own output.
		Force: status.Dirty(),
	})
}

// requireAsReleased refuses a checkout that holds more than the release.
func (r *release) requireAsReleased(ctx context.Context, status ports.GitStatus) error {
	hint := fmt.Sprintf("Check out %s, then run: homeboy deploy %s --shared --version %s", r.journal.Tag, r.component.ID, r.journal.Version)
	if foreign := except(status.Uncommitted(), r.journal.Made); len(foreign) > 0 {
		return fault.Invalid("deploy", "there are uncommitted changes that are no part of %s: %s", r.journal.Tag, firstFew(foreign)).Hint("%s", hint)
	}
	later, err := r.Git.Log(ctx, r.dir, ports.GitLogQuery{Since: cmp.Or(r.journal.Commit, r.journal.Base), Limit: 1})
	if err == nil && len(later) > 0 {
		return fault.Invalid("deploy", "the checkout has moved on since %s, to commit %s", r.journal.Tag, later[0].ShortHash).Hint("%s", hint)
	}
	return err
}
