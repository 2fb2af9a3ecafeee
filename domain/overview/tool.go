package overview

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"homeboy/domain/deploy"
	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/tool"
)

// ToolRequest is an extension's tool for each project of a fleet, or else for one.
type ToolRequest struct {
	tool.Offer
	Fleet, Project string
	// AllSites runs it for each site of a network, one after another.
	AllSites bool
	Args     []string
	// Input, unless nil, is given whole to each run.
	Input io.Reader
}

// ToolRuns is the outcome of a ToolRequest.
type ToolRuns struct {
	// ID is the fleet's.
	ID       string         `json:"id,omitempty"`
	Projects []ToolRun      `json:"projects"`
	Summary  deploy.Summary `json:"summary"`
}

// ToolRun is the outcome for one project, or for one site of its network.
type ToolRun struct {
	ProjectID string     `json:"project_id"`
	Domain    string     `json:"domain,omitempty"`
	Status    ExecStatus `json:"status"`
	// Outcome is nil unless the tool ran to its end.
	*tool.Outcome
	Failure
}

func (r ToolRun) failed() bool { return r.Status == ExecFailed }

// RunTool runs a tool for projects side by side.
func (s *Service) RunTool(ctx context.Context, request ToolRequest) (ToolRuns, error) {
	if len(request.Args) == 0 {
		return ToolRuns{}, fault.Missing("ARGS").Hint("Say what %s should do.", request.Tool.Tool)
	}
	id, members, err := s.toolMembers(ctx, request)
	if err != nil {
		return ToolRuns{}, err
	}
	input := &sharedInput{source: request.Input}
	runs := ToolRuns{ID: id, Projects: slices.Concat(visit(s.Reporter, members, request.Tool.Tool, "running", func(one member) ([]ToolRun, bool) {
		ran := s.runToolFor(ctx, request, one, input)
		return ran, !slices.ContainsFunc(ran, ToolRun.failed)
	})...)}
	for _, one := range runs.Projects {
		if runs.Summary.Total++; one.failed() {
			runs.Summary.Failed++
		} else {
			runs.Summary.Succeeded++
		}
	}
	return runs, nil
}

func (s *Service) toolMembers(ctx context.Context, request ToolRequest) (fleetID string, members []member, err error) {
	if request.Fleet != "" {
		return s.someMembers(ctx, request.Fleet)
	}
	if strings.Contains(request.Project, ":") {
		return "", nil, fault.Invalid("target", "%q names one site, and --all-sites means all", request.Project).Hint("Name only the project.")
	}
	found, err := s.Catalog.Project(ctx, request.Project)
	return "", []member{{Project: found}}, err
}

func (s *Service) runToolFor(ctx context.Context, request ToolRequest, of member, input *sharedInput) (runs []ToolRun) {
	domains, err := []string{""}, of.err
	if err == nil && request.AllSites {
		domains, err = s.domainsOf(ctx, of.Project)
	}
	if err != nil {
		return []ToolRun{{ProjectID: of.ID, Status: ExecFailed, Failure: failureOf(err)}}
	}
	for _, domain := range domains {
		call := tool.Call{Offer: request.Offer, Target: of.ID, Args: request.Args, Streams: execution.Streams{In: input.reader()}}
		outcome, err := s.Tools.RunFor(ctx, call, of.Project, domain)
		run := ToolRun{ProjectID: of.ID, Domain: cmp.Or(string(outcome.TargetDomain), domain), Status: ExecFailed, Failure: failureOf(err)}
		if err == nil {
			if run.Outcome = &outcome; outcome.ExitCode == 0 {
				run.Status = ExecSucceeded
			}
		}
		runs = append(runs, run)
	}
	return runs
}

// domainsOf asks a network for its sites, since the project's sub_targets may be
// out of date. An empty domain stands for a site that is no network.
func (s *Service) domainsOf(ctx context.Context, site project.Project) ([]string, error) {
	said, err := s.list(ctx, site)
	if err != nil || len(said.subSites) > 0 {
		return said.subSites, err
	}
	var domains []string
	for _, sub := range site.SubTargets {
		domains = append(domains, sub.Domain)
	}
	why := cmp.Or(said.skipped, said.problem)
	if said.skipped == "" && why != "" && len(domains) == 0 {
		return nil, fault.New(fault.RemoteCommandFailed, "could not tell which sites it has: %s", why).
			Hint("List them in the project's sub_targets, or leave out --all-sites.")
	}
	if why != "" {
		s.Reporter.Warn(site.ID + ": only the sites in its record are covered, since it could not name its own: " + why)
	}
	if len(domains) == 0 {
		return []string{""}, nil
	}
	return domains, nil
}
