package overview

import (
	"context"
	"slices"
	"strings"

	"homeboy/domain/deploy"
	"homeboy/domain/deploy/proof"
	"homeboy/domain/fault"
	"homeboy/domain/fleet/notify"
)

// FleetHealth says which of a fleet's sites work.
type FleetHealth struct {
	ID       string          `json:"id"`
	Projects []ProjectHealth `json:"projects"`
	Summary  HealthSummary   `json:"summary"`
}

// HealthSummary counts projects.
type HealthSummary struct {
	Total     int `json:"total"`
	Healthy   int `json:"healthy"`
	Unhealthy int `json:"unhealthy"`
}

// ProjectHealth is one site's checks. It is healthy if one shows that it works, and none fails.
type ProjectHealth struct {
	ProjectID string             `json:"project_id"`
	Healthy   bool               `json:"healthy"`
	Checks    []deploy.SiteCheck `json:"checks"`
	Failure
}

// Health checks each site of a fleet, and notifies of the outcome.
func (s *Service) Health(ctx context.Context, fleetRef string) (FleetHealth, error) {
	id, members, err := s.someMembers(ctx, fleetRef)
	if err != nil {
		return FleetHealth{}, err
	}
	report := FleetHealth{ID: id, Summary: HealthSummary{Total: len(members)}}
	report.Projects = visit(s.Reporter, members, "health", "checking", func(one member) (ProjectHealth, bool) {
		health := s.healthOf(ctx, one)
		return health, health.Healthy
	})
	if ctx.Err() != nil {
		return FleetHealth{}, ctx.Err() // Nobody should hear that the sites are down.
	}
	run := notify.Run{Command: "fleet.health", Title: "Health check of " + id}
	for _, one := range report.Projects {
		told := notify.Site{ProjectID: one.ProjectID, Outcome: notify.Success, Detail: strings.Join(slices.Concat(one.Problems(), one.Warnings()), "; ")}
		if one.Healthy {
			report.Summary.Healthy++
		} else {
			told.Outcome = notify.Failure
			report.Summary.Unhealthy++
		}
		run.Sites = append(run.Sites, told)
	}
	s.Notifier.Tell(ctx, run)
	return report, nil
}

func (s *Service) healthOf(ctx context.Context, of member) ProjectHealth {
	var checks []deploy.SiteCheck
	err := of.err
	if err == nil {
		checks, err = s.Deployer.Checkup(ctx, of.Project)
	}
	return judgeHealth(of.ID, checks, err)
}

func judgeHealth(id string, checks []deploy.SiteCheck, err error) ProjectHealth {
	tells := func(one deploy.SiteCheck) bool {
		return one.Outcome != proof.Skipped && one.Check != deploy.CertificateCheck
	}
	if err == nil && !slices.ContainsFunc(checks, tells) {
		why := "no extension has a proof for it"
		if len(checks) > 0 && checks[0].Check != deploy.CertificateCheck {
			why = checks[0].Reason
		}
		err = fault.New(fault.DeployUnverified, "nothing could be checked: %s", why).
			Hint("Correct the project's base_path, or give it a health_check.")
	}
	health := ProjectHealth{ProjectID: id, Checks: append([]deploy.SiteCheck{}, checks...), Failure: failureOf(err)}
	health.Healthy = len(health.Problems()) == 0
	return health
}

// Problems gives a line for each reason why the site is not healthy.
func (h ProjectHealth) Problems() []string {
	lines := h.reasons(func(one deploy.SiteCheck) bool { return one.Outcome == proof.Failed })
	if h.Error != "" {
		return append([]string{h.Error}, lines...)
	}
	return lines
}

// Warnings gives a line for each check that has not failed, but needs a look.
func (h ProjectHealth) Warnings() []string {
	return h.reasons(func(one deploy.SiteCheck) bool { return one.Warning })
}

func (h ProjectHealth) reasons(wanted func(deploy.SiteCheck) bool) (lines []string) {
	for _, one := range h.Checks {
		if wanted(one) {
			lines = append(lines, one.Check+": "+one.Reason)
		}
	}
	return lines
}

// Certificate gives the check of the certificate that has the fewest days left, if any was seen.
func (h ProjectHealth) Certificate() (soonest deploy.SiteCheck, seen bool) {
	for _, one := range h.Checks {
		if one.DaysLeft != nil && (!seen || *one.DaysLeft < *soonest.DaysLeft) {
			soonest, seen = one, true
		}
	}
	return soonest, seen
}
