// Package overview looks at the projects of a fleet, side by side: how current
// their components are, and how their servers are doing.
package overview

import (
	"context"
	"slices"

	"homeboy/domain/catalog"
	"homeboy/domain/deploy"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/version"
)

// Service holds what overviews need.
type Service struct {
	Catalog  *catalog.Catalog
	Deployer *deploy.Service
	Servers  *remote.Servers
	Versions *version.Reader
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
