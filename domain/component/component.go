// Package component describes what Homeboy builds, versions and deploys: a
// plugin, a theme or a package.
package component

import (
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

// The deploy strategies that differ from the default.
const (
	// StrategyGit updates a clone on the server.
	StrategyGit = "git"
	// StrategyStaged ignores the install overrides of extensions.
	StrategyStaged = "staged"
)

// Component is one deployable piece of code. An unset string is "".
type Component struct {
	ID      string   `json:"id"`
	Aliases []string `json:"aliases"`
	// LocalPath is the source folder, as stored: it may start with ~.
	LocalPath string `json:"local_path" default:""`
	// RemotePath is the target folder, under a project's base path unless absolute.
	RemotePath string `json:"remote_path" default:""`

	BuildCommand string `json:"build_command"`
	// BuildArtifact is the file, folder or glob that ships.
	BuildArtifact string `json:"build_artifact"`
	// ExtractCommand unpacks a file artifact on the server.
	ExtractCommand string `json:"extract_command"`
	// RemoteOwner is the user[:group] that gets the shipped files.
	RemoteOwner string `json:"remote_owner"`
	// AutoCleanup deletes build dependencies after a deploy.
	AutoCleanup    bool       `json:"auto_cleanup" default:"false"`
	DeployStrategy string     `json:"deploy_strategy" enum:"git,rsync,staged"`
	GitDeploy      *GitDeploy `json:"git_deploy"`
	// Preserve matches paths that the server owns, which a deploy leaves where they are.
	Preserve []string `json:"preserve" format:"glob"`
	// Volatile matches paths that are neither drift nor kept.
	Volatile []string `json:"volatile" format:"glob"`
	// KeepReleases is how many earlier good releases stay on the server.
	KeepReleases int          `json:"keep_releases" default:"3" min:"0"`
	HealthCheck  *HealthCheck `json:"health_check"`
	// Prove, if false, turns off the proof that an extension brings, and the clearing of caches.
	Prove *bool `json:"prove"`

	// TestCommand and LintCommand run in place of an extension's scripts.
	TestCommand string `json:"test_command"`
	LintCommand string `json:"lint_command"`

	VersionTargets              []VersionTarget `json:"version_targets"`
	TagFormat                   string          `json:"tag_format" contains:"{version}"`
	ChangelogTarget             string          `json:"changelog_target" was:"changelog_targets"`
	ChangelogNextSectionLabel   string          `json:"changelog_next_section_label"`
	ChangelogNextSectionAliases []string        `json:"changelog_next_section_aliases"`
	// Release configures the release steps.
	Release jsondoc.Value `json:"release"`

	Extensions map[string]ExtensionLink `json:"extensions" was:"scoped_modules,modules"`
	// Hooks holds shell commands by event, such as post:deploy.
	Hooks    map[string][]string `json:"hooks"`
	DocsDir  string              `json:"docs_dir"`
	DocsDirs []string            `json:"docs_dirs"`
	Scopes   *Scopes             `json:"scopes"`

	Origin shape.Origin `json:"-"`
}

// MarshalJSON writes the component as output shows it.
func (c Component) MarshalJSON() ([]byte, error) { return c.Origin.Show(c).MarshalJSON() }

// Git returns the settings of the git strategy, with defaults if there are none.
func (c Component) Git() GitDeploy {
	if c.GitDeploy != nil {
		return *c.GitDeploy
	}
	var defaults GitDeploy
	// An empty object fits a type that has no required field.
	_ = shape.Of[GitDeploy]().Decode(jsondoc.NewObject(), &defaults)
	return defaults
}

// GitDeploy configures the git strategy.
type GitDeploy struct {
	Remote string `json:"remote" default:"origin"`
	Branch string `json:"branch" default:"main"`
	// PostPull lists commands that run in the clone after it is updated.
	PostPull []string `json:"post_pull"`
	// TagPattern, such as v{{version}}, checks out a tag in place of the branch.
	TagPattern string `json:"tag_pattern"`
}

// HealthCheck proves that a site works after a deploy.
type HealthCheck struct {
	// URL is fetched from this machine.
	URL      string `json:"url,omitempty"`
	Status   int    `json:"status" default:"200" min:"100" max:"599"`
	Contains string `json:"contains,omitempty"`
	// Command runs on the server.
	Command string `json:"command,omitempty"`
	Timeout string `json:"timeout" default:"10s" format:"duration"`
	Retries int    `json:"retries" default:"3" min:"0"`
}

// ExtensionLink ties a component or project to an extension.
type ExtensionLink struct {
	// Version is a constraint on the extension's version.
	Version string `json:"version,omitempty"`
	// Settings includes those that are written directly in the link.
	Settings jsondoc.Value `json:"settings,omitzero" rest:"true"`
}

// Scopes narrows the files that each kind of command looks at.
type Scopes struct {
	Defaults *Scope `json:"defaults,omitempty"`
	Audit    *Scope `json:"audit,omitempty"`
	Lint     *Scope `json:"lint,omitempty"`
	Test     *Scope `json:"test,omitempty"`
	Refactor *Scope `json:"refactor,omitempty"`
	Deploy   *Scope `json:"deploy,omitempty"`
	Release  *Scope `json:"release,omitempty"`
	Fleet    *Scope `json:"fleet,omitempty"`
}

// Scope selects files by glob.
type Scope struct {
	Include []string `json:"include,omitempty"`
	Exclude []string `json:"exclude,omitempty"`
}
