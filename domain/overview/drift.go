package overview

import (
	"context"
	"fmt"
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/deploy"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// FleetDrift lists the edits on the servers of a fleet.
type FleetDrift struct {
	ID       string         `json:"id"`
	Projects []ProjectDrift `json:"projects"`
}

// ProjectDrift is one project's part. With a failure, its lists are null.
type ProjectDrift struct {
	deploy.Drift
	// Skipped says why there is nothing to look at.
	Skipped string `json:"skipped,omitempty"`
	Failure
}

// Unresolved reports whether anything is left for a person to look at.
func (f FleetDrift) Unresolved() bool {
	return slices.ContainsFunc(f.Projects, func(one ProjectDrift) bool { return one.Error != "" || one.Unresolved() })
}

// Drift compares the live files of each project of a fleet with their records.
func (s *Service) Drift(ctx context.Context, fleetRef string, request deploy.DriftRequest) (FleetDrift, error) {
	if request.Pull {
		return FleetDrift{}, fault.Invalid("pull", "--pull takes one project, since the edits of several would overwrite each other").
			Hint("See them with --diff, and then run: homeboy drift PROJECT --pull")
	}
	id, members, err := s.someMembers(ctx, fleetRef)
	if err != nil {
		return FleetDrift{}, err
	}
	drift := FleetDrift{ID: id, Projects: visit(s.Reporter, members, "drift", "comparing", func(one member) (ProjectDrift, bool) {
		found := s.driftOf(ctx, one, request)
		return found, found.Error == ""
	})}
	if !slices.ContainsFunc(drift.Projects, func(one ProjectDrift) bool { return one.Skipped == "" }) {
		return FleetDrift{}, fault.Invalid("component", "there is nothing to compare in fleet %q: each project %s", id, drift.Projects[0].Skipped).
			Hint("See its components with: homeboy fleet components %s", id)
	}
	return drift, ctx.Err()
}

func (s *Service) driftOf(ctx context.Context, of member, request deploy.DriftRequest) ProjectDrift {
	var components []component.Component
	err := of.err
	if err == nil {
		components, err = s.Catalog.ProjectComponents(ctx, of.Project)
	}
	found := ProjectDrift{Drift: deploy.Drift{ProjectID: of.ID, Edits: []deploy.Edit{}, Unrecorded: []string{}}}
	switch {
	case err != nil:
	case len(components) == 0:
		found.Skipped = "has no components"
	case request.Component != "" && !slices.ContainsFunc(components, func(one component.Component) bool { return one.AnswersTo(request.Component) }):
		found.Skipped = fmt.Sprintf("has no component %q", request.Component)
	default:
		deployer := *s.Deployer
		deployer.Reporter, request.Project = labelled{s.Reporter, of.ID}, of.ID
		found.Drift, err = deployer.Drift(ctx, request)
	}
	if err != nil {
		return ProjectDrift{Drift: deploy.Drift{ProjectID: of.ID}, Failure: failureOf(err)}
	}
	return found
}

// labelled says which project a warning is about.
type labelled struct {
	ports.Reporter

	project string
}

func (l labelled) Warn(message string) { l.Reporter.Warn(l.project + ": " + message) }
