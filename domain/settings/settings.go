// Package settings reads and edits the global settings: homeboy.json in the
// config folder, which is a file whatever store holds the records.
package settings

// The built-in back ends, and the formats of output.
const (
	StorageFilesystem = "filesystem"
	StorageBolt       = "bolt"

	SecretsKeychain = "keychain"
	SecretsFile     = "file"

	FormatAuto = "auto"
	FormatJSON = "json"
	FormatText = "text"
)

// The environment variables that override a setting for one run.
const (
	EnvStorage       = "HOMEBOY_STORAGE"
	EnvSecrets       = "HOMEBOY_SECRETS"
	EnvFormat        = "HOMEBOY_FORMAT"
	EnvNoUpdateCheck = "HOMEBOY_NO_UPDATE_CHECK"
)

// Settings holds every global setting.
type Settings struct {
	Defaults    Defaults `json:"defaults"`
	UpdateCheck bool     `json:"update_check"`
	Storage     Storage  `json:"storage"`
	Secrets     Secrets  `json:"secrets"`
	Output      Output   `json:"output"`
	Upgrade     Upgrade  `json:"upgrade"`
	// Notify hears of every project.
	Notify []Webhook `json:"notify,omitempty"`
}

// Defaults holds the values that commands fall back on.
type Defaults struct {
	Deploy            Deploy                   `json:"deploy"`
	Permissions       Permissions              `json:"permissions"`
	VersionCandidates []VersionCandidate       `json:"version_candidates"`
	InstallMethods    map[string]InstallMethod `json:"install_methods"`
}

// Deploy holds the defaults of a deploy.
type Deploy struct {
	// ArtifactPrefix starts the name of an upload until it is in place.
	ArtifactPrefix string `json:"artifact_prefix"`
	DefaultSSHPort int    `json:"default_ssh_port" min:"1" max:"65535"`
	// SCPFlags is only stored: Homeboy does not run scp.
	SCPFlags []string `json:"scp_flags"`
}

// Permissions holds the modes for shipped files. Local is only stored.
type Permissions struct {
	Remote Modes `json:"remote"`
	Local  Modes `json:"local"`
}

// Modes holds modes as chmod takes them.
type Modes struct {
	FileMode string `json:"file_mode"`
	DirMode  string `json:"dir_mode"`
}

// VersionCandidate is a file in which a component may state its version.
type VersionCandidate struct {
	File    string `json:"file" required:"true"`
	Pattern string `json:"pattern" required:"true"`
}

// InstallMethod tells how to recognise and upgrade one kind of installation.
type InstallMethod struct {
	PathPatterns []string `json:"path_patterns"`
	// UpgradeCommand replaces the method's built-in action, unless empty.
	UpgradeCommand string `json:"upgrade_command"`
	ListCommand    string `json:"list_command,omitempty"`
}

// Storage says where records are kept.
type Storage struct {
	Backend string `json:"backend"`
}

// Secrets says where secrets are kept.
type Secrets struct {
	Backend string `json:"backend" enum:"keychain,file"`
}

// Output says how results are printed.
type Output struct {
	Format string `json:"format" enum:"auto,json,text"`
}

// Upgrade says where releases of Homeboy are published.
type Upgrade struct {
	// Repository is OWNER/NAME on GitHub. Empty means the build's own default.
	Repository string `json:"repository,omitempty"`
	APIURL     string `json:"api_url,omitempty"`
}

// Builtin returns the settings of someone who has changed none.
func Builtin() Settings {
	const jsonVersion = `"version"\s*:\s*"(\d+\.\d+\.\d+)"`
	return Settings{
		Defaults: Defaults{
			Deploy: Deploy{ArtifactPrefix: ".homeboy-", DefaultSSHPort: 22, SCPFlags: []string{"-O"}},
			Permissions: Permissions{
				Remote: Modes{FileMode: "g+w", DirMode: "g+w"},
				Local:  Modes{FileMode: "g+rw", DirMode: "g+rwx"},
			},
			VersionCandidates: []VersionCandidate{
				{File: "Cargo.toml", Pattern: `(?m)^version\s*=\s*"(\d+\.\d+\.\d+)"`},
				{File: "package.json", Pattern: jsonVersion},
				{File: "composer.json", Pattern: jsonVersion},
				{File: "style.css", Pattern: `Version:\s*(\d+\.\d+\.\d+)`},
			},
			InstallMethods: map[string]InstallMethod{
				"homebrew": {
					PathPatterns:   []string{"/Cellar/", "/homebrew/"},
					UpgradeCommand: "brew update && brew upgrade homeboy",
					ListCommand:    "brew list homeboy",
				},
				"source": {PathPatterns: []string{}},
				"binary": {PathPatterns: []string{"/bin/homeboy", "homeboy.exe"}},
			},
		},
		UpdateCheck: true,
		Storage:     Storage{Backend: StorageFilesystem},
		Secrets:     Secrets{Backend: SecretsKeychain},
		Output:      Output{Format: FormatAuto},
	}
}
