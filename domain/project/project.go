// Package project describes a site: where it is hosted and what it runs.
package project

import (
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/settings"
	"homeboy/domain/shape"
)

// Project is one site. An unset string is "".
type Project struct {
	ID       string   `json:"id"`
	Aliases  []string `json:"aliases"`
	Domain   string   `json:"domain"`
	ServerID string   `json:"server_id"`
	// BasePath is the site's folder on its server.
	BasePath    string `json:"base_path"`
	ProjectType string `json:"project_type"`

	// PathMap moves the remote paths of the project's components.
	PathMap PathMap `json:"path_map"`

	ComponentIDs []string `json:"component_ids" default:"[]"`
	// Components are repositories attached by path.
	Components         []Attachment        `json:"components"`
	ComponentOverrides map[string]Override `json:"component_overrides"`
	// StatePath is where the server keeps deploy state and earlier releases.
	StatePath   string                 `json:"state_path"`
	HealthCheck *component.HealthCheck `json:"health_check"`
	// Prove, if false, turns off the proof that an extension brings, and the clearing of caches.
	Prove *bool `json:"prove"`
	// RunAs is the user that the site's code runs as over a root login, in place of the site's owner.
	RunAs string `json:"run_as"`
	// Services are systemd units.
	Services []string `json:"services"`
	// Notify hears how deploys to the project end.
	Notify []settings.Webhook `json:"notify,omitempty"`

	Extensions                  map[string]component.ExtensionLink `json:"extensions" was:"scoped_modules,modules"`
	ChangelogNextSectionLabel   string                             `json:"changelog_next_section_label"`
	ChangelogNextSectionAliases []string                           `json:"changelog_next_section_aliases"`

	RemoteFiles RemoteFiles `json:"remote_files"`
	RemoteLogs  RemoteLogs  `json:"remote_logs"`

	// Protected refuses a restore or a copy into the project's database, unless it insists.
	Protected bool `json:"protected,omitempty"`
	// BackupDB dumps the database before each deploy.
	BackupDB bool `json:"backup_db,omitempty"`

	Database               Database    `json:"database"`
	TablePrefix            string      `json:"table_prefix"`
	SharedTables           []string    `json:"shared_tables" default:"[]"`
	ProtectedTablePatterns []string    `json:"protected_table_patterns" format:"glob"`
	UnlockedTablePatterns  []string    `json:"unlocked_table_patterns" format:"glob"`
	SubTargets             []SubTarget `json:"sub_targets" default:"[]"`

	API              API               `json:"api"`
	LocalEnvironment *LocalEnvironment `json:"local_environment"`

	Origin shape.Origin `json:"-"`
}

// MarshalJSON writes the project as output shows it.
func (p Project) MarshalJSON() ([]byte, error) { return p.Origin.Show(p).MarshalJSON() }

// LinkedIDs lists the project's components once each: those linked by id, then
// the attached ones.
func (p Project) LinkedIDs() []string {
	ids := slices.Clone(p.ComponentIDs)
	for _, attachment := range p.Components {
		ids = append(ids, attachment.ID)
	}
	seen := make(map[string]bool, len(ids))
	return slices.DeleteFunc(ids, func(id string) bool {
		repeated := seen[id]
		seen[id] = true
		return repeated
	})
}

// Attachment links a repository that describes itself in a homeboy.json.
type Attachment struct {
	ID        string `json:"id" required:"true"`
	LocalPath string `json:"local_path" required:"true"`
}

// Override holds fields that replace a component's own within one project.
type Override struct {
	BuildArtifact  string               `json:"build_artifact,omitempty"`
	ExtractCommand string               `json:"extract_command,omitempty"`
	RemoteOwner    string               `json:"remote_owner,omitempty"`
	DeployStrategy string               `json:"deploy_strategy,omitempty" enum:"git,rsync,staged"`
	GitDeploy      *component.GitDeploy `json:"git_deploy,omitempty"`
	Hooks          map[string][]string  `json:"hooks,omitempty"`
	Scopes         *component.Scopes    `json:"scopes,omitempty"`
}

// SubTarget is one site of a network that shares a project's installation.
type SubTarget struct {
	Name      string `json:"name" required:"true"`
	Domain    string `json:"domain" required:"true"`
	Number    *int   `json:"number,omitempty"`
	IsDefault bool   `json:"is_default" default:"false"`
}

// LocalEnvironment is a copy of the site on this machine.
type LocalEnvironment struct {
	Domain   string `json:"domain"`
	SitePath string `json:"site_path"`
}

// RemoteFiles holds the files that are pinned for quick access.
type RemoteFiles struct {
	PinnedFiles []PinnedFile `json:"pinned_files" default:"[]"`
}

// PinnedFile is a file on the server.
type PinnedFile struct {
	Path  string `json:"path" required:"true"`
	Label string `json:"label,omitempty"`
}

// RemoteLogs holds the logs that are pinned for quick access.
type RemoteLogs struct {
	PinnedLogs []PinnedLog `json:"pinned_logs" default:"[]"`
}

// PinnedLog is a log on the server.
type PinnedLog struct {
	Path      string `json:"path" required:"true"`
	Label     string `json:"label,omitempty"`
	TailLines int    `json:"tail_lines" default:"100" min:"0"`
}
