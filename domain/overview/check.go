package overview

import (
	"cmp"
	"context"

	"homeboy/domain/deploy"
)

// FleetCheck compares local and live versions across a fleet.
type FleetCheck struct {
	ID       string         `json:"id"`
	Projects []ProjectCheck `json:"check"`
	Summary  CheckSummary   `json:"summary"`
}

// ProjectCheck is one project's part. Its status is deploy.Checked or deploy.Failed.
type ProjectCheck struct {
	ProjectID string        `json:"project_id"`
	ServerID  string        `json:"server_id,omitempty"`
	Status    deploy.Status `json:"status"`
	Failure
	Components []ComponentCheck `json:"components"`
}

// ComponentCheck compares one component's versions.
type ComponentCheck struct {
	ComponentID   string          `json:"component_id"`
	LocalVersion  string          `json:"local_version,omitempty"`
	RemoteVersion string          `json:"remote_version,omitempty"`
	Status        deploy.Currency `json:"status"`
	Error         string          `json:"error,omitempty"`
}

// CheckSummary counts projects and components, hidden or not.
type CheckSummary struct {
	TotalProjects         int `json:"total_projects"`
	ProjectsChecked       int `json:"projects_checked"`
	ProjectsFailed        int `json:"projects_failed"`
	ComponentsUpToDate    int `json:"components_up_to_date"`
	ComponentsNeedsUpdate int `json:"components_needs_update"`
	ComponentsUnknown     int `json:"components_unknown"`
}

// CheckFleet reads the live versions on each project. With onlyOutdated it hides
// what is up to date, but never a failure.
func (s *Service) CheckFleet(ctx context.Context, fleetRef string, onlyOutdated bool) (FleetCheck, error) {
	id, members, err := s.members(ctx, fleetRef)
	if err != nil {
		return FleetCheck{}, err
	}
	results, err := s.checkMembers(ctx, members)
	if err != nil {
		return FleetCheck{}, err
	}
	check := FleetCheck{ID: id, Projects: []ProjectCheck{}}
	for _, one := range members {
		checked := projectCheck(one, results[one.ID])
		check.Summary.add(checked)
		if onlyOutdated {
			checked.Components = outdated(checked.Components)
		}
		if checked.Status == deploy.Failed || len(checked.Components) > 0 || !onlyOutdated {
			check.Projects = append(check.Projects, checked)
		}
	}
	return check, nil
}

func (s *Service) checkMembers(ctx context.Context, members []member) (map[string]deploy.ProjectResult, error) {
	request := deploy.Request{Check: true, VersionsOnly: true}
	for _, one := range members {
		if one.err == nil {
			request.Projects = append(request.Projects, one.ID)
		}
	}
	results := map[string]deploy.ProjectResult{}
	if len(request.Projects) == 0 {
		return results, nil
	}
	report, err := s.Deployer.Deploy(ctx, request)
	for _, result := range report.Projects {
		results[result.ProjectID] = result
	}
	return results, err
}

func projectCheck(of member, result deploy.ProjectResult) ProjectCheck {
	check := ProjectCheck{ProjectID: of.ID, ServerID: of.ServerID, Status: deploy.Failed, Components: []ComponentCheck{}}
	if of.err != nil {
		check.Failure = failureOf(of.err)
		return check
	}
	check.Failure = Failure{Error: result.Error, ErrorCode: result.ErrorCode, Hints: result.Hints}
	if result.Status == deploy.Planned {
		check.Status = deploy.Checked
	}
	if result.ErrorCode != "" {
		return check // The server was never read, so there is nothing to compare.
	}
	for _, one := range result.Results {
		check.Components = append(check.Components, ComponentCheck{
			ComponentID: one.ID, LocalVersion: string(one.LocalVersion), RemoteVersion: string(one.RemoteVersion),
			Status: cmp.Or(one.ComponentStatus, deploy.Unknown), Error: string(one.Error),
		})
	}
	return check
}

func outdated(components []ComponentCheck) []ComponentCheck {
	kept := []ComponentCheck{}
	for _, one := range components {
		if one.Status != deploy.UpToDate {
			kept = append(kept, one)
		}
	}
	return kept
}

func (s *CheckSummary) add(check ProjectCheck) {
	if s.TotalProjects++; check.Status == deploy.Failed {
		s.ProjectsFailed++
	} else {
		s.ProjectsChecked++
	}
	for _, one := range check.Components {
		switch one.Status {
		case deploy.UpToDate:
			s.ComponentsUpToDate++
		case deploy.NeedsUpdate, deploy.BehindRemote:
			s.ComponentsNeedsUpdate++
		case deploy.Unknown:
			s.ComponentsUnknown++
		}
	}
}
