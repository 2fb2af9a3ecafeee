// Package overview looks at the projects of a fleet, side by side: how current
// their components are, and how their servers are doing.
package overview

import (
	"context"
	"slices"

	"homeboy/domain/catalog"
	"homeboy/domain/deploy"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/fleet/notify"
	"homeboy/domain/parallel"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/tool"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Service holds what overviews need.
type Service struct {
	Catalog  *catalog.Catalog
	Deployer *deploy.Service
	Servers  *remote.Servers
	Versions *version.Reader

	Extensions *extension.Registry
	Tools      *tool.Runner
	Notifier   *notify.Notifier
	Files      ports.Files
	Reporter   ports.Reporter
}

// Failure says why a part of an overview is not there. Its zero value is no failure.
type Failure struct {
	Error     string   `json:"error,omitempty"`
	ErrorCode string   `json:"error_code,omitempty"`
	Hints     []string `json:"hints,omitempty"`
}

func failureOf(err error) Failure {
	if err == nil {
		return Failure{}
	}
	cause := fault.From(err)
	return Failure{Error: cause.Message, ErrorCode: string(cause.Code), Hints: cause.Hints}
}

// member is a project that a fleet lists. With an error, only its ID is known.
type member struct {
	project.Project

	err error
}

// members keeps a project that is missing or damaged in its place, so that a
// fleet with a hole in it does not look whole.
func (s *Service) members(ctx context.Context, fleetRef string) (fleetID string, members []member, err error) {
	fleet, err := s.Catalog.Fleet(ctx, fleetRef)
	if err != nil {
		return "", nil, err
	}
	for _, ref := range fleet.ProjectIDs {
		found, err := s.Catalog.Project(ctx, ref)
		if err != nil {
			found = project.Project{ID: ref}
		}
		if !slices.ContainsFunc(members, func(other member) bool { return other.ID == found.ID }) {
			members = append(members, member{found, err})
		}
	}
	return fleet.ID, members, nil
}

// someMembers refuses an empty fleet, about which any answer would look like good news.
func (s *Service) someMembers(ctx context.Context, fleetRef string) (string, []member, error) {
	id, members, err := s.members(ctx, fleetRef)
	if err == nil && len(members) == 0 {
		err = noProjects(id)
	}
	return id, members, err
}

func noProjects(fleetID string) error {
	return fault.Invalid("fleet", "fleet %q has no projects", fleetID).Hint("Add one with: homeboy fleet add %s -p PROJECT", fleetID)
}

// visit does some work for each member side by side, with a row of progress for each.
func visit[Result any](reporter ports.Reporter, members []member, item, step string, work func(member) (result Result, succeeded bool)) []Result {
	names := make([]string, len(members))
	for i, one := range members {
		names[i] = one.ID
	}
	board := reporter.Board(names)
	defer board.Close()
	return parallel.Map(members, deploy.DefaultParallel, func(one member) Result {
		board.Step(one.ID, item, step)
		result, succeeded := work(one)
		board.End(one.ID, succeeded)
		return result
	})
}
