package release

import (
	"homeboy/domain/deploy"
	"homeboy/domain/jsondoc"
)

// The bump types that are no size of bump.
const (
	bumpNone    = "none"
	bumpRecover = "recover"
)

// The reasons for which an automatic release does not happen.
const (
	NoReleasableCommits = "no-releasable-commits"
	MajorRequiresFlag   = "major-requires-flag"
)

// Status is the state of a step or of a whole run.
type Status string

// A plan's steps are Ready, Missing or Disabled. Partial is only for a whole run.
const (
	Ready    Status = "ready"
	Missing  Status = "missing"
	Disabled Status = "disabled"
	Success  Status = "success"
	Failed   Status = "failed"
	Skipped  Status = "skipped"
	Partial  Status = "partial_success"
)

// Result is a release that was planned, run or skipped.
type Result struct {
	ComponentID       string      `json:"component_id"`
	BumpType          string      `json:"bump_type"`
	DryRun            bool        `json:"dry_run"`
	ReleasableCommits int         `json:"releasable_commits"`
	NewVersion        string      `json:"new_version,omitempty"`
	Tag               string      `json:"tag,omitempty"`
	SkippedReason     string      `json:"skipped_reason,omitempty"`
	Plan              *Plan       `json:"plan,omitempty"`
	Run               *Run        `json:"run,omitempty"`
	Deployment        *Deployment `json:"deployment,omitempty"`
}

// ExitStatus is 1 if a step or a deploy failed, and 3 if only a post:release hook did.
func (r Result) ExitStatus() int {
	switch {
	case r.Run == nil:
		return 0
	case r.Run.Result.Summary.Failed > 0, r.Deployment != nil && r.Deployment.Summary.Failed > 0:
		return 1
	case r.Run.hookFailed:
		return 3
	}
	return 0
}

// Plan is what a release would do.
type Plan struct {
	ComponentID string `json:"component_id"`
	Enabled     bool   `json:"enabled"`
	Steps       []Step `json:"steps"`
	// Notes is what the changelog would say of the version.
	Notes          string          `json:"notes,omitempty"`
	Warnings       []string        `json:"warnings,omitempty"`
	Hints          []string        `json:"hints,omitempty"`
	Recommendation *Recommendation `json:"semver_recommendation,omitempty"`
}

// Step is one step of a plan.
type Step struct {
	ID     string        `json:"id"`
	Type   string        `json:"type"`
	Label  string        `json:"label,omitempty"`
	Needs  []string      `json:"needs,omitempty"`
	Config jsondoc.Value `json:"config,omitzero"`
	Status Status        `json:"status"`
	// Missing says what would have to provide the step.
	Missing []string `json:"missing,omitempty"`

	work work
}

// Recommendation is the bump that the commits call for, beside the one that is made.
type Recommendation struct {
	LatestTag       string   `json:"latest_tag,omitempty"`
	Range           string   `json:"range"`
	Commits         []Commit `json:"commits"`
	RecommendedBump string   `json:"recommended_bump,omitempty"`
	RequestedBump   string   `json:"requested_bump"`
	IsUnderbump     bool     `json:"is_underbump"`
	Reasons         []string `json:"reasons"`
}

// Commit is one of the commits that a release covers.
type Commit struct {
	SHA      string `json:"sha"`
	Subject  string `json:"subject"`
	Type     string `json:"commit_type"`
	Breaking bool   `json:"breaking"`
}

// Run is what a release did.
type Run struct {
	ComponentID string  `json:"component_id"`
	Enabled     bool    `json:"enabled"`
	Result      Outcome `json:"result"`

	hookFailed bool
}

// Outcome is how the steps ended.
type Outcome struct {
	Status   Status       `json:"status"`
	Steps    []StepResult `json:"steps"`
	Summary  Summary      `json:"summary"`
	Warnings []string     `json:"warnings,omitempty"`
	Hints    []string     `json:"hints,omitempty"`
}

// StepResult is how one step ended.
type StepResult struct {
	ID     string `json:"id"`
	Type   string `json:"type"`
	Status Status `json:"status"`
	// Data has a shape for each type of step.
	Data  any    `json:"data,omitempty"`
	Error string `json:"error,omitempty"`
	// Reason says why a step was skipped.
	Reason string `json:"reason,omitempty"`
}

// Summary counts steps.
type Summary struct {
	TotalSteps int `json:"total_steps"`
	Succeeded  int `json:"succeeded"`
	Failed     int `json:"failed"`
	Skipped    int `json:"skipped"`
	// Missing is always zero, since a run with such a step does not start.
	Missing int `json:"missing"`
}

func (o *Outcome) add(step StepResult) {
	o.Steps = append(o.Steps, step)
	o.Summary.TotalSteps++
	switch step.Status {
	case Success:
		o.Summary.Succeeded++
	case Failed:
		o.Summary.Failed++
	default:
		o.Summary.Skipped++
	}
}

func (s Summary) status() Status {
	switch {
	case s.Failed == 0:
		return Success
	case s.Succeeded == 0:
		return Failed
	}
	return Partial
}

// Deployment is what --deploy did, or would do.
type Deployment struct {
	Projects []ProjectDeployment `json:"projects"`
	Summary  DeploymentSummary   `json:"summary"`
}

// ProjectDeployment is what became of one project.
type ProjectDeployment struct {
	ProjectID string         `json:"project_id"`
	Status    deploy.Status  `json:"status"`
	Error     string         `json:"error,omitempty"`
	Hints     []string       `json:"hints,omitempty"`
	Result    *deploy.Result `json:"component_result,omitempty"`
}

// DeploymentSummary counts projects.
type DeploymentSummary struct {
	TotalProjects int `json:"total_projects"`
	Succeeded     int `json:"succeeded"`
	Failed        int `json:"failed"`
}
