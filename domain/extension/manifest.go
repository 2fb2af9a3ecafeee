// Package extension reads the manifests of extensions, in every dialect, into
// one model, and finds the extensions that are installed.
package extension

import (
	"slices"

	"homeboy/domain/jsondoc"
)

// Manifest is what an extension says of itself. An unset string is "". The tags
// are those of package shape, and any:"true" marks a field that holds any JSON.
type Manifest struct {
	Name        string `json:"name" required:"true"`
	Version     string `json:"version" required:"true"`
	Description string `json:"description,omitempty"`
	Icon        string `json:"icon,omitempty"`
	Author      string `json:"author,omitempty"`
	Homepage    string `json:"homepage,omitempty"`
	SourceURL   string `json:"source_url,omitempty"`

	Executable Executable `json:"executable,omitzero"`
	Settings   []Setting  `json:"settings,omitempty"`
	Requires   Requires   `json:"requires,omitzero"`
	Actions    []Action   `json:"actions,omitempty"`
	// CLI is the first of Tools, or nil.
	CLI *Tool `json:"cli,omitempty"`
	// Tools holds every top-level command, from cli and then from commands.
	Tools []Tool `json:"-"`

	Platform Platform `json:"platform,omitzero"`
	Deploy   Deploy   `json:"deploy,omitzero"`
	Build    Build    `json:"build,omitzero"`
	Lint     Check    `json:"lint,omitzero"`
	Test     Check    `json:"test,omitzero"`
	Provides Provides `json:"provides,omitzero"`
	Scripts  Scripts  `json:"scripts,omitzero"`
	Audit    Audit    `json:"audit,omitzero"`
	// Hooks holds shell commands by event, such as post:deploy.
	Hooks map[string][]string `json:"hooks,omitempty"`
	// ReleaseActions holds what runs for a release step, by the step's type.
	ReleaseActions map[string]ReleaseAction `json:"release_actions,omitempty"`

	// Docs names the extension's pages. It only informs: every page is a topic.
	Docs           []string `json:"docs,omitempty"`
	Capabilities   []string `json:"capabilities,omitempty"`
	StorageBackend string   `json:"storage_backend,omitempty"`
}

// Action finds an action by its id.
func (m Manifest) Action(id string) (Action, bool) {
	at := slices.IndexFunc(m.Actions, func(action Action) bool { return action.ID == id })
	if at < 0 {
		return Action{}, false
	}
	return m.Actions[at], true
}

// OffersStorage reports whether the extension offers the back end StorageBackend.
func (m Manifest) OffersStorage() bool {
	return m.StorageBackend != "" && slices.Contains(m.Capabilities, "storage")
}

// Executable is the part of an extension that `extension run` uses.
type Executable struct {
	Runtime Runtime `json:"runtime,omitzero"`
	// HasRuntime is true if the manifest has a runtime, even an empty one.
	HasRuntime bool    `json:"-"`
	Inputs     []Input `json:"inputs,omitempty"`
	Output     *Output `json:"output,omitempty"`
}

// Runtime holds the command templates that run in the extension's folder.
type Runtime struct {
	RunCommand   string            `json:"run_command,omitempty"`
	SetupCommand string            `json:"setup_command,omitempty"`
	ReadyCheck   string            `json:"ready_check,omitempty"`
	Entrypoint   string            `json:"entrypoint,omitempty"`
	Env          map[string]string `json:"env,omitempty"`
}

// The types of input and setting that have rules. A value of any other type is not checked.
const (
	TypeText    = "text"
	TypeString  = "string"
	TypeStepper = "stepper"
	TypeToggle  = "toggle"
	TypeSelect  = "select"
)

// Input is a value that a run takes as -i ID=VALUE.
type Input struct {
	ID          string        `json:"id" required:"true"`
	Type        string        `json:"type" default:"text"`
	Label       string        `json:"label"`
	Arg         string        `json:"arg"`
	Placeholder string        `json:"placeholder,omitempty"`
	Default     jsondoc.Value `json:"default,omitzero" any:"true"`
	Min         *int          `json:"min,omitempty"`
	Max         *int          `json:"max,omitempty"`
	Options     []Option      `json:"options,omitempty"`
}

// Option is one choice of a select input.
type Option struct {
	Value string `json:"value" required:"true"`
	Label string `json:"label"`
}

// Output describes what a run prints, for programs that show it.
type Output struct {
	Schema OutputSchema `json:"schema"`
	// Display is table, json or log-only.
	Display    string `json:"display"`
	Selectable bool   `json:"selectable"`
}

// OutputSchema gives the type of the output and of its items.
type OutputSchema struct {
	Type  string        `json:"type"`
	Items jsondoc.Value `json:"items,omitzero"`
}

// Setting is a value that projects and components give in their link.
type Setting struct {
	ID          string        `json:"id" required:"true"`
	Type        string        `json:"type"`
	Label       string        `json:"label"`
	Placeholder string        `json:"placeholder,omitempty"`
	Default     jsondoc.Value `json:"default,omitzero" any:"true"`
}

// Requires is what an extension needs in order to be compatible.
type Requires struct {
	Extensions  []string `json:"extensions,omitempty"`
	Components  []string `json:"components,omitempty"`
	Features    []string `json:"features,omitempty"`
	ProjectType string   `json:"project_type,omitempty"`
}

// NeedsProject reports whether any requirement is one that a project meets.
func (r Requires) NeedsProject() bool {
	return len(r.Components) > 0 || len(r.Features) > 0 || r.ProjectType != ""
}

// Tool is a top-level command, such as wp.
type Tool struct {
	Tool               string `json:"tool" required:"true"`
	DisplayName        string `json:"display_name"`
	CommandTemplate    string `json:"command_template" required:"true"`
	DefaultCLIPath     string `json:"default_cli_path,omitempty"`
	WorkingDirTemplate string `json:"working_dir_template,omitempty"`
	// RunAsOwner runs it as the site's owner, where the login is root.
	RunAsOwner bool `json:"run_as_owner,omitempty"`
	// SettingsFlags holds a flag's template by the setting that fills it.
	SettingsFlags map[string]string `json:"settings_flags,omitempty"`
	Help          ToolHelp          `json:"help,omitzero"`
}

// ToolHelp is the text of a tool's --help.
type ToolHelp struct {
	ProjectIDHelp string   `json:"project_id_help,omitempty"`
	ArgsHelp      string   `json:"args_help,omitempty"`
	Examples      []string `json:"examples,omitempty"`
}

// The types of action.
const (
	ActionCommand = "command"
	ActionAPI     = "api"
	ActionBuiltin = "builtin"
)

// Action is something that `extension action` or a release step does.
type Action struct {
	ID       string `json:"id" required:"true"`
	Label    string `json:"label"`
	Type     string `json:"type" required:"true" enum:"command,api,builtin"`
	Command  string `json:"command,omitempty"`
	Endpoint string `json:"endpoint,omitempty"`
	// Method is as written; unset, it means POST.
	Method       string        `json:"method,omitempty"`
	RequiresAuth bool          `json:"requires_auth,omitempty"`
	Payload      jsondoc.Value `json:"payload,omitzero" any:"true"`
	// Builtin is copy-column, export-csv, copy-json, github-release or homebrew-tap.
	Builtin string `json:"builtin,omitempty"`
	Column  string `json:"column,omitempty"`
}

// ReleaseAction is the step that stands for a type of release step.
type ReleaseAction struct {
	// Type is extension.run or extension.action.
	Type   string        `json:"type" required:"true"`
	Config jsondoc.Value `json:"config,omitzero"`
}
