package extension

import (
	"path/filepath"
	"strings"
)

// Platform is what an extension knows about the sites that it serves.
type Platform struct {
	ConfigSchema       string     `json:"config_schema,omitempty"`
	DefaultPinnedFiles []string   `json:"default_pinned_files,omitempty"`
	DefaultPinnedLogs  []string   `json:"default_pinned_logs,omitempty"`
	Discovery          *Discovery `json:"discovery,omitempty"`
	Inventory          *Inventory `json:"inventory,omitempty"`
	// ComponentKinds are tried on a checkout in order.
	ComponentKinds []ComponentKind `json:"component_kinds,omitempty"`
	// Commands only informs.
	Commands   []string   `json:"commands,omitempty"`
	Database   Database   `json:"database,omitzero"`
	Deployment Deployment `json:"deployment,omitzero"`
}

// Discovery finds sites on a server.
type Discovery struct {
	// FindCommand gets more folders to search as its arguments.
	FindCommand string `json:"find_command" required:"true"`
	// UsualPlaces tells people where else it looks.
	UsualPlaces string `json:"usual_places,omitempty"`
	// BasePathTransform is dirname if the command prints a file in each site.
	BasePathTransform  string `json:"base_path_transform,omitempty"`
	DisplayNameCommand string `json:"display_name_command,omitempty"`
	// DescribeScript is relative to the extension. It runs on the server as the
	// login, so it must run none of a site's code.
	DescribeScript string `json:"describe_script,omitempty"`
	// LoadCommand may, and never runs as root. LoadScript is its standard input.
	LoadCommand string `json:"load_command,omitempty"`
	LoadScript  string `json:"load_script,omitempty"`
}

// Inventory lists what a site has installed, and the sites of its network.
type Inventory struct {
	// Script is relative to the extension, and runs on the server.
	Script string `json:"script" required:"true"`
	// Attachments holds more of its files, by the variable that gets their content.
	Attachments map[string]string `json:"attachments,omitempty"`
}

// ComponentKind recognises a checkout, such as a plugin's, and its copies on sites.
type ComponentKind struct {
	Name string `json:"name" required:"true"`
	// Files is a glob for the main file, at the top of the component.
	Files string `json:"files" required:"true"`
	// NamePattern matches one line of it, with the component's name as the first group.
	NamePattern string `json:"name_pattern" required:"true"`
	// Folder holds a site's components of this kind.
	Folder string `json:"folder" required:"true"`
}

// Database tells how to reach a site's database.
type Database struct {
	CLI      DatabaseCLI      `json:"cli,omitzero"`
	Defaults DatabaseDefaults `json:"defaults,omitzero"`
	// ProtectedSuffixes name, after the prefix, the tables that may not be dropped.
	ProtectedSuffixes  []string `json:"protected_suffixes,omitempty"`
	DefaultTablePrefix string   `json:"default_table_prefix,omitempty"`
}

// DatabaseCLI holds command templates that run on the server.
type DatabaseCLI struct {
	TablesCommand   string `json:"tables_command,omitempty" was:"tables"`
	DescribeCommand string `json:"describe_command,omitempty" was:"describe"`
	QueryCommand    string `json:"query_command,omitempty" was:"query"`
	ConnectCommand  string `json:"connect_command,omitempty" was:"connect"`
}

// DatabaseDefaults fills what a project leaves unset.
type DatabaseDefaults struct {
	Host string `json:"host,omitempty"`
	Port int    `json:"port,omitempty" min:"0" max:"65535"`
	User string `json:"user,omitempty"`
}

// Deployment replaces commands for the components that link the extension.
type Deployment struct {
	// OverrideCommand is an install command for any target.
	OverrideCommand string `json:"override_command,omitempty"`
	// OverrideExtractCommand is the default extract command.
	OverrideExtractCommand string `json:"override_extract_command,omitempty"`
}

// Deploy is an extension's part in deploys and versions.
type Deploy struct {
	Verifications   []Verification   `json:"verifications,omitempty"`
	Overrides       []Override       `json:"overrides,omitempty"`
	VersionPatterns []VersionPattern `json:"version_patterns,omitempty"`
	SinceTag        *SinceTag        `json:"since_tag,omitempty"`
	Proof           *Proof           `json:"proof,omitempty"`
	// PackageFolders names folders of packages. An archive for a target in one loses a lone top folder of any name.
	PackageFolders []string `json:"package_folders,omitempty"`
}

// Proof shows that a site works after a deploy of a component that links the extension.
type Proof struct {
	// Script is relative to the extension, and runs on the server.
	Script string `json:"script" required:"true"`
	// Attachments holds more of its files, by the variable that gets their content.
	Attachments map[string]string `json:"attachments,omitempty"`
	// ErrorPatterns are regular expressions for an error's text in a page.
	ErrorPatterns []string `json:"error_patterns,omitempty"`
	// Headers go with each request for a page.
	Headers map[string]string `json:"headers,omitempty"`
}

// Verification proves a deploy to a target whose path holds PathPattern.
type Verification struct {
	PathPattern        string `json:"path_pattern" required:"true"`
	VerifyCommand      string `json:"verify_command,omitempty"`
	VerifyErrorMessage string `json:"verify_error_message,omitempty"`
}

// Override installs a file artifact at a target whose path holds PathPattern.
type Override struct {
	PathPattern        string `json:"path_pattern" required:"true"`
	StagingPath        string `json:"staging_path" default:"/tmp/homeboy-staging"`
	InstallCommand     string `json:"install_command" required:"true"`
	CleanupCommand     string `json:"cleanup_command,omitempty"`
	SkipPermissionsFix bool   `json:"skip_permissions_fix,omitempty"`
}

// VersionPattern finds the version in files of one suffix, or of one name.
type VersionPattern struct {
	Extension string `json:"extension,omitempty"`
	File      string `json:"file,omitempty"`
	Pattern   string `json:"pattern" required:"true"`
}

// Fits reports whether the pattern is meant for a file.
func (p VersionPattern) Fits(file string) bool {
	if p.Extension != "" {
		return strings.HasSuffix(file, p.Extension)
	}
	return p.File != "" && strings.HasSuffix("/"+filepath.ToSlash(file), "/"+p.File)
}

// SinceTag names the files in which a bump fills @since placeholders.
type SinceTag struct {
	Extensions         []string `json:"extensions"`
	PlaceholderPattern string   `json:"placeholder_pattern,omitempty"`
}

// Build tells how to build a component that has no build command.
type Build struct {
	ScriptNames        []string `json:"script_names,omitempty"`
	CommandTemplate    string   `json:"command_template,omitempty"`
	ExtensionScript    string   `json:"extension_script,omitempty" was:"module_script"`
	PreBuildScript     string   `json:"pre_build_script,omitempty"`
	ArtifactPattern    string   `json:"artifact_pattern,omitempty"`
	ArtifactExtensions []string `json:"artifact_extensions,omitempty"`
	CleanupPaths       []string `json:"cleanup_paths,omitempty"`
	// FileArtifacts replaces ArtifactPattern for a target that is one file, by the suffix of its name.
	FileArtifacts map[string]string `json:"file_artifacts,omitempty"`
}

// Check names the script of lint or test, relative to the extension.
type Check struct {
	ExtensionScript string `json:"extension_script,omitempty" was:"module_script"`
}

// Provides tells which source files an extension understands.
type Provides struct {
	FileExtensions []string `json:"file_extensions,omitempty"`
	Capabilities   []string `json:"capabilities,omitempty"`
}

// Scripts are relative to the extension.
type Scripts struct {
	Fingerprint string `json:"fingerprint,omitempty"`
	Refactor    string `json:"refactor,omitempty"`
}

// Audit holds an ecosystem's rules for audits. A key of FeatureLabels or
// FeatureContext applies to each feature pattern that contains it.
type Audit struct {
	IgnoreClaimPatterns []string                  `json:"ignore_claim_patterns,omitempty"`
	FeaturePatterns     []string                  `json:"feature_patterns,omitempty"`
	FeatureLabels       map[string]string         `json:"feature_labels,omitempty"`
	DocTargets          map[string]DocTarget      `json:"doc_targets,omitempty"`
	FeatureContext      map[string]FeatureContext `json:"feature_context,omitempty"`
	TestMapping         *TestMapping              `json:"test_mapping,omitempty"`
}

// DocTarget is where the features of one label are documented.
type DocTarget struct {
	File     string `json:"file" required:"true"`
	Heading  string `json:"heading,omitempty"`
	Template string `json:"template,omitempty"`
}

// FeatureContext says what to take from around a feature.
type FeatureContext struct {
	DocComment  bool `json:"doc_comment,omitempty"`
	BlockFields bool `json:"block_fields,omitempty"`
}

// TestMapping leads from a source file to its test.
type TestMapping struct {
	SourceDirs []string `json:"source_dirs"`
	TestDirs   []string `json:"test_dirs"`
	// TestFilePattern takes {dir}, {name} and {ext}.
	TestFilePattern  string   `json:"test_file_pattern"`
	MethodPrefix     string   `json:"method_prefix" default:"test_"`
	InlineTests      bool     `json:"inline_tests,omitempty"`
	CriticalPatterns []string `json:"critical_patterns,omitempty"`
	SkipTestPatterns []string `json:"skip_test_patterns,omitempty"`
}
