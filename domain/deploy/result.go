package deploy

import (
	"homeboy/domain/changes"
	"homeboy/domain/deploy/proof"
	"homeboy/domain/jsondoc"
	"homeboy/domain/target"
	"homeboy/domain/version"
)

// Status says what became of a component or a project.
type Status string

// The statuses. Checked is for components only, and Skipped for projects.
const (
	Deployed Status = "deployed"
	Failed   Status = "failed"
	Planned  Status = "planned"
	Checked  Status = "checked"
	Skipped  Status = "skipped"
)

// Currency compares a component's local version with the live one.
type Currency string

// How two versions can compare.
const (
	UpToDate     Currency = "up_to_date"
	NeedsUpdate  Currency = "needs_update"
	BehindRemote Currency = "behind_remote"
	Unknown      Currency = "unknown"
)

func currency(local, live string) Currency {
	switch {
	case local == "" && live == "":
		return Unknown
	case local == live:
		return UpToDate
	case version.Higher(live, local):
		return BehindRemote
	}
	return NeedsUpdate
}

// Result is what became of one component in one project.
type Result struct {
	ID             string           `json:"id"`
	Status         Status           `json:"status"`
	LocalVersion   jsondoc.Nullable `json:"local_version"`
	RemoteVersion  jsondoc.Nullable `json:"remote_version"`
	Error          jsondoc.Nullable `json:"error"`
	ArtifactPath   jsondoc.Nullable `json:"artifact_path"`
	RemotePath     jsondoc.Nullable `json:"remote_path"`
	BuildCommand   jsondoc.Nullable `json:"build_command"`
	BuildExitCode  *int             `json:"build_exit_code"`
	DeployExitCode *int             `json:"deploy_exit_code"`

	// PreviousVersion was live before a deploy or a rollback, and PlannedVersion
	// is where the dry run of a rollback would go.
	PlannedVersion  string                `json:"planned_version,omitempty"`
	PreviousVersion string                `json:"previous_version,omitempty"`
	ComponentStatus Currency              `json:"component_status,omitempty"`
	ReleaseState    *changes.ReleaseState `json:"release_state,omitempty"`
	DeployedRef     string                `json:"deployed_ref,omitempty"`
	// Origin and Digest are those that the history gives the release.
	Origin string `json:"origin,omitempty"`
	Digest string `json:"digest,omitempty"`

	// Release is the number under which the server records it.
	Release   int            `json:"release,omitempty"`
	Files     *target.Counts `json:"files,omitempty"`
	BytesSent *int64         `json:"bytes_sent,omitempty"`
	Switch    string         `json:"switch,omitempty"`
	// Drift lists files edited or added on the server, and MissingFiles those deleted there.
	Drift        target.Differences `json:"drift,omitzero"`
	MissingFiles []string           `json:"missing_files,omitempty"`
	// AdoptedRelease keeps what was there before the first deploy, and
	// RemovedFiles lists what of that is no longer live.
	AdoptedRelease int      `json:"adopted_release,omitempty"`
	RemovedFiles   []string `json:"removed_files,omitempty"`
	RolledBack     bool     `json:"rolled_back,omitempty"`
	// DBBackup is the dump of the database from before the deploy, which after a rollback is the one taken back.
	DBBackup string `json:"db_backup,omitempty"`
	// Proof says what was tried to show that the site still works.
	Proof     []proof.Check `json:"proof,omitempty"`
	ErrorCode string        `json:"error_code,omitempty"`
	Hints     []string      `json:"hints,omitempty"`
	Warnings  []string      `json:"warnings,omitempty"`
}

// Summary counts results.
type Summary struct {
	Total     int `json:"total"`
	Succeeded int `json:"succeeded"`
	Failed    int `json:"failed"`
	Skipped   int `json:"skipped"`
}

// ProjectResult is what became of one project.
type ProjectResult struct {
	ProjectID string   `json:"project_id"`
	Status    Status   `json:"status"`
	Error     string   `json:"error,omitempty"`
	ErrorCode string   `json:"error_code,omitempty"`
	Hints     []string `json:"hints,omitempty"`
	Results   []Result `json:"results"`
	Summary   Summary  `json:"summary"`
}

// ProjectsSummary counts projects.
type ProjectsSummary struct {
	TotalProjects int `json:"total_projects"`
	Succeeded     int `json:"succeeded"`
	Failed        int `json:"failed"`
	Skipped       int `json:"skipped"`
	Planned       int `json:"planned"`
}

// Report is the outcome of a request.
type Report struct {
	// Many is true if the request was for many projects, however many it found.
	Many bool
	// ComponentIDs holds the components as they were named.
	ComponentIDs []string
	Projects     []ProjectResult
	Summary      ProjectsSummary
	// Incomplete is true if anything failed, or was cut short.
	Incomplete bool
	// Source is set for a promotion.
	Source *Promoted
}
