package diagnose

import (
	"homeboy/domain/installer"
	"homeboy/domain/jsondoc"
	"homeboy/domain/server"
	"homeboy/domain/version"
)

// Briefing is all that someone new to a folder needs to know of it.
type Briefing struct {
	NextSteps  []string            `json:"next_steps"`
	Warnings   []string            `json:"warnings,omitempty"`
	Status     Needs               `json:"status"`
	Summary    Summary             `json:"summary"`
	Context    Context             `json:"context"`
	Components []ComponentBrief    `json:"components"`
	Projects   []ProjectBrief      `json:"projects,omitempty"`
	Servers    []server.Server     `json:"servers,omitempty"`
	Extensions []installer.Summary `json:"extensions,omitempty"`
	Git        *GitBrief           `json:"git,omitempty"`
	// Version, LastRelease and Changelog describe the first component.
	Version     *VersionBrief   `json:"version,omitempty"`
	LastRelease *ReleaseBrief   `json:"last_release,omitempty"`
	Changelog   *ChangelogBrief `json:"changelog,omitempty"`
	// AgentContextFiles lists the Markdown files of the working folder's repository.
	AgentContextFiles []string `json:"agent_context_files,omitempty"`
}

// Needs lists components by what they need, and the gaps in their config.
type Needs struct {
	HasUncommitted   []string `json:"has_uncommitted,omitempty"`
	NeedsVersionBump []string `json:"needs_version_bump,omitempty"`
	DocsOnly         []string `json:"docs_only,omitempty"`
	ReadyToDeploy    []string `json:"ready_to_deploy,omitempty"`
	ConfigGaps       int      `json:"config_gaps,omitempty"`
	GapDetails       []Gap    `json:"gap_details,omitempty"`
}

// Gap is a setting that a component seems to lack, with the command that gives it.
type Gap struct {
	ComponentID string `json:"component_id"`
	Field       string `json:"field"`
	Reason      string `json:"reason"`
	Command     string `json:"command"`
}

// Summary counts the components.
type Summary struct {
	TotalComponents int            `json:"total_components"`
	ByExtension     map[string]int `json:"by_extension"`
	ByStatus        map[State]int  `json:"by_status"`
}

// Context places the working folder.
type Context struct {
	Cwd     string           `json:"cwd"`
	GitRoot jsondoc.Nullable `json:"git_root"`
	// Managed is true if there are MatchedComponents, which hold the working folder.
	Managed           bool     `json:"managed"`
	MatchedComponents []string `json:"matched_components"`
	// Project has every component that lies below the working folder.
	Project    *ProjectBrief `json:"project,omitempty"`
	Suggestion string        `json:"suggestion,omitempty"`
}

// ComponentBrief is a component's place and state.
type ComponentBrief struct {
	ID                  string `json:"id"`
	Path                string `json:"path"`
	Extension           string `json:"extension,omitempty"`
	Status              State  `json:"status"`
	CommitsSinceVersion int    `json:"commits_since_version,omitempty"`
	CodeCommits         int    `json:"code_commits,omitempty"`
	DocsOnlyCommits     int    `json:"docs_only_commits,omitempty"`
}

// ProjectBrief names a project, and its sub-targets by slug.
type ProjectBrief struct {
	ID         string   `json:"id"`
	Domain     string   `json:"domain,omitempty"`
	SubTargets []string `json:"sub_targets,omitempty"`
}

// VersionBrief is a component's version, and the places that hold it.
type VersionBrief struct {
	ComponentID string        `json:"component_id"`
	Version     string        `json:"version"`
	Targets     version.Sites `json:"targets"`
}

// GitBrief describes the repository of the working folder.
type GitBrief struct {
	Branch string `json:"branch"`
	Clean  bool   `json:"clean"`
	// Ahead and Behind are nil with no upstream, and are as of the last fetch.
	Ahead               *int   `json:"ahead,omitempty"`
	Behind              *int   `json:"behind,omitempty"`
	CommitsSinceVersion *int   `json:"commits_since_version,omitempty"`
	BaselineRef         string `json:"baseline_ref,omitempty"`
	BaselineWarning     string `json:"baseline_warning,omitempty"`
}

// ReleaseBrief is the newest release in a changelog, with its first entry.
type ReleaseBrief struct {
	Tag     string `json:"tag"`
	Date    string `json:"date,omitempty"`
	Summary string `json:"summary,omitempty"`
}

// ChangelogBrief holds the entries that wait for a release.
type ChangelogBrief struct {
	Path  string   `json:"path"`
	Label string   `json:"label"`
	Items []string `json:"items,omitempty"`
}
