package deploy

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/server"
	"homeboy/domain/target"
	"homeboy/ports"
)

// site is one project's part in a run.
type site struct {
	project project.Project
	server  server.Server
	// components holds all of the project's, and jobs the selected ones.
	components []component.Component
	jobs       []*job
	// err failed the whole project, and skipped says why it was not started.
	err     error
	skipped string

	dialing sync.Once
	dialErr error
	host    ports.Host
	standby *target.Standby
	// basePath, statePath and home are absolute once the site is connected. home
	// is known only if some remote_path starts there.
	basePath, statePath, home string
	// files holds the name, or the glob, of each component that is a single file.
	files map[string]string
	// dbBackup is the dump that was made before the first switch.
	dbBackup    string
	dbBackupErr error
}

// pending reports whether there may be work left to do for the site.
func (s *site) pending() bool { return s.err == nil && s.skipped == "" }

func (s *site) failed() bool {
	return s.err != nil || slices.ContainsFunc(s.jobs, func(job *job) bool { return job.result.Status == Failed })
}

func (r *run) newSite(ctx context.Context, of project.Project, named []string) *site {
	chosen := &site{project: of}
	chosen.err = r.fillSite(ctx, chosen, named)
	return chosen
}

func (r *run) fillSite(ctx context.Context, chosen *site, named []string) error {
	of := chosen.project
	for _, field := range [][2]string{{"server_id", of.ServerID}, {"base_path", of.BasePath}} {
		if strings.TrimSpace(field[1]) == "" {
			return fault.MissingKey(field[0], fmt.Sprintf("project %q", of.ID)).
				Hint("Set it with: homeboy project set %s --%s VALUE", of.ID, strings.ReplaceAll(field[0], "_", "-"))
		}
	}
	var err error
	if chosen.server, err = r.Catalog.Server(ctx, of.ServerID); err != nil {
		return err
	}
	if chosen.components, err = r.Catalog.ProjectComponents(ctx, of); err != nil {
		return err
	}
	for i, one := range chosen.components {
		if chosen.components[i], err = r.asRequested(ctx, of, one, named); err != nil {
			return err
		}
	}
	chosen.files = map[string]string{}
	for _, one := range chosen.components {
		chosen.files[one.ID] = r.singleFile(ctx, one)
	}
	selected, err := r.pick(chosen, named)
	for _, one := range selected {
		next := r.newJob(ctx, chosen, one)
		if !r.request.Check {
			r.warnOfUnknownEvents(ctx, one)
		}
		// Versions can be compared without a component's extensions.
		if err := r.link(next); err != nil && !r.request.Check {
			return err
		} else if err != nil {
			next.warn("%v", err)
		}
		chosen.jobs = append(chosen.jobs, next)
	}
	return err
}

// asRequested moves a selected component to the folder or the ref that the request names.
func (r *run) asRequested(ctx context.Context, in project.Project, one component.Component, named []string) (_ component.Component, err error) {
	isNamed := slices.ContainsFunc(named, one.AnswersTo)
	if r.request.Dir != "" && isNamed {
		if one, err = r.Catalog.ProjectComponentAt(ctx, in, one.ID, r.request.Dir); err != nil {
			return one, err
		}
	}
	if r.request.Ref != "" && (isNamed || len(named) == 0 && r.request.coversAll() && r.Builder.Deployable(one)) {
		return r.atRef(ctx, in, one)
	}
	return one, nil
}

// pick returns the selected components, in the project's order.
func (r *run) pick(from *site, named []string) ([]component.Component, error) {
	deployable := slices.DeleteFunc(slices.Clone(from.components), func(one component.Component) bool { return !r.selectable(from, one, named) })
	for _, name := range named {
		switch linked, err := from.project.Pick(from.components, name); {
		case err != nil && !r.request.Shared:
			return nil, err
		case err == nil && !r.selectable(from, linked, named):
			return nil, fault.Invalid("component", "component %q has nothing to deploy", name).
				Hint("Name its artifact with: homeboy component set %s --build-artifact PATH", name)
		}
	}
	switch {
	case len(deployable) == 0:
		return nil, fault.Invalid("component", "project %q has no deployable component", from.project.ID).
			Hint("Link one that has a build_artifact or the git strategy: homeboy project components add %s COMPONENT", from.project.ID)
	case len(named) == 0 && !r.request.coversAll():
		return nil, nothingSelected()
	}
	return slices.DeleteFunc(deployable, func(one component.Component) bool {
		return len(named) > 0 && !slices.ContainsFunc(named, one.AnswersTo)
	}), nil
}

// selectable reports whether a request can apply to a component. One with no
// build may still be given an artifact or a promotion, and then has releases.
func (r *run) selectable(at *site, one component.Component, named []string) bool {
	if r.Builder.Deployable(one) {
		return true
	}
	if r.request.finished() {
		return slices.ContainsFunc(named, one.AnswersTo)
	}
	_, err := at.plannedDir(one)
	return r.request.aboutLive && err == nil
}

// connect reaches a site's server, once.
func (r *run) connect(ctx context.Context, to *site) error {
	to.dialing.Do(func() {
		if to.host, to.dialErr = r.Servers.Connect(ctx, to.server); to.dialErr != nil {
			return
		}
		if to.basePath, to.dialErr = remote.Absolute(ctx, to.host, to.project.BasePath); to.dialErr != nil {
			return
		}
		if slices.ContainsFunc(to.components, func(one component.Component) bool { return startsAtHome(one.RemotePath) }) {
			if to.home, to.dialErr = remote.Absolute(ctx, to.host, "~"); to.dialErr != nil {
				return
			}
		}
		switch state := to.project.StatePath; {
		case state == "":
		case path.IsAbs(state) || strings.HasPrefix(state, "~"):
			to.statePath, to.dialErr = remote.Absolute(ctx, to.host, state)
		default:
			to.statePath = path.Join(to.basePath, state)
		}
	})
	return to.dialErr
}
