package overview

import (
	"context"
	"fmt"
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/health"
	"homeboy/domain/version"
)

// Depth says what a status reads.
type Depth int

// The depths of a status.
const (
	// LocalVersions connects to nothing.
	LocalVersions Depth = iota
	// LiveAndHealth reads versions and health on the servers.
	LiveAndHealth
	// HealthOnly reads no versions.
	HealthOnly
)

// VersionSource says where a version was read.
type VersionSource string

// The sources of a version.
const (
	Cached VersionSource = "cached"
	Live   VersionSource = "live"
)

// FleetStatus is the status of each project of a fleet.
type FleetStatus struct {
	ID       string          `json:"id"`
	Projects []ProjectStatus `json:"status"`
}

// ProjectStatus is what runs on a project, and how its server is doing.
type ProjectStatus struct {
	ProjectID  string             `json:"project_id"`
	ServerID   string             `json:"server_id,omitempty"`
	Components []ComponentVersion `json:"components"`
	Health     *health.Health     `json:"health,omitempty"`
	// Failure is for the project or its server as a whole, and Warnings for other missing parts.
	Failure
	Warnings []string `json:"warnings,omitempty"`
}

// ComponentVersion is a component's version, if it is known.
type ComponentVersion struct {
	ComponentID string        `json:"component_id"`
	Version     string        `json:"version,omitempty"`
	Source      VersionSource `json:"version_source"`
}

// survey is a status in the making.
type survey struct {
	site

	status ProjectStatus
	// installed has an entry for each of status.Components.
	installed []installed
}

// installed is a component with the target that gives its version.
type installed struct {
	component.Component

	target    version.Target
	targetErr error
}

func (s *survey) warn(format string, args ...any) {
	s.status.Warnings = append(s.status.Warnings, fmt.Sprintf(format, args...))
}

// FleetStatus describes a fleet's projects. Where a live version cannot be read,
// it gives the local one.
func (s *Service) FleetStatus(ctx context.Context, fleetRef string, depth Depth) (FleetStatus, error) {
	id, members, err := s.members(ctx, fleetRef)
	if err != nil {
		return FleetStatus{}, err
	}
	status := FleetStatus{ID: id, Projects: []ProjectStatus{}}
	for _, one := range s.surveyAll(ctx, members, depth) {
		s.addLocalVersions(ctx, one)
		status.Projects = append(status.Projects, one.status)
	}
	return status, ctx.Err()
}

// ProjectStatus describes one project, with only the versions that are live.
func (s *Service) ProjectStatus(ctx context.Context, projectRef string, depth Depth) (ProjectStatus, error) {
	found, err := s.Catalog.Project(ctx, projectRef)
	if err != nil {
		return ProjectStatus{}, err
	}
	status := s.surveyAll(ctx, []member{{Project: found}}, depth)[0].status
	status.Components = slices.DeleteFunc(status.Components, func(one ComponentVersion) bool { return one.Source != Live })
	return status, ctx.Err()
}

func (s *Service) surveyAll(ctx context.Context, members []member, depth Depth) []*survey {
	var surveys []*survey
	for _, at := range s.sites(ctx, members) {
		next := &survey{site: at, status: ProjectStatus{
			ProjectID: at.ID, ServerID: at.ServerID, Components: []ComponentVersion{}, Failure: failureOf(at.err),
		}}
		if at.err == nil && depth != HealthOnly {
			s.listComponents(ctx, next)
		}
		surveys = append(surveys, next)
	}
	if depth != LocalVersions {
		s.askServers(ctx, surveys)
	}
	return surveys
}

func (s *Service) listComponents(ctx context.Context, of *survey) {
	components, err := s.Catalog.ProjectComponents(ctx, of.Project)
	if err != nil {
		of.warn("its components are unavailable: %v", err)
	}
	for _, one := range components {
		target, err := s.Versions.Primary(one)
		if err != nil {
			of.warn("the version of %s is unavailable: %v", one.ID, err)
		}
		of.installed = append(of.installed, installed{one, target, err})
		of.status.Components = append(of.status.Components, ComponentVersion{ComponentID: one.ID, Source: Cached})
	}
}

func (s *Service) addLocalVersions(ctx context.Context, to *survey) {
	for i, one := range to.installed {
		entry := &to.status.Components[i]
		if entry.Source == Live || one.target.File == "" {
			continue
		}
		dir, err := s.Catalog.LocalDir(ctx, one.Component)
		if err == nil {
			entry.Version, err = s.Versions.Read(dir, one.target)
		}
		if err != nil {
			to.warn("the local version of %s is unavailable: %v", one.ID, err)
		}
	}
}
