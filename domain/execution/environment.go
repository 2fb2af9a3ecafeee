package execution

import (
	"context"
	"maps"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// SettingsVariable holds the merged settings, or an action's payload.
const SettingsVariable = "HOMEBOY_SETTINGS_JSON"

const versionVariable = "HOMEBOY_EXEC_CONTEXT_VERSION"

// Env gives the context's variables, to lay over the workstation's. Those that
// it must not inherit are set to "", whereas Run leaves them out altogether.
func (c *Context) Env(ctx context.Context) ([]string, error) {
	own, err := c.variables(ctx)
	if err != nil {
		return nil, err
	}
	var blanks []string
	stale := staleIn(c.builder.Station)
	for _, pair := range c.builder.Station.Env {
		if name, _, _ := strings.Cut(pair, "="); stale(name) {
			blanks = append(blanks, name+"=")
		}
	}
	return append(blanks, own...), nil
}

// Exported puts the context's variables ahead of a script for a server.
func (c *Context) Exported(ctx context.Context, script string) (string, error) {
	env, err := c.variables(ctx)
	if err != nil {
		return "", err
	}
	var exports strings.Builder
	for _, pair := range env {
		// A name that no shell can hold would end the script.
		if name, value, _ := strings.Cut(pair, "="); syntax.ValidName(name) {
			exports.WriteString(" " + name + "=" + shell.Quote(value))
		}
	}
	return "export" + exports.String() + "\n" + script, checkSizes(env)
}

func (c *Context) variables(ctx context.Context) ([]string, error) {
	env := slices.Concat(c.subjectVariables(), c.settingVariables(), c.inputVariables())
	declared := c.request.Extension.Executable.Runtime.Env
	for _, name := range slices.Sorted(maps.Keys(declared)) {
		value, err := c.Expand(ctx, declared[name])
		if err != nil {
			return nil, err
		}
		env = append(env, name+"="+value)
	}
	for _, pair := range env {
		if name, _, _ := strings.Cut(pair, "="); strings.ContainsRune(pair, 0) {
			return nil, fault.Invalid(name, "the value of %s holds a NUL byte, which no environment can carry", name)
		}
	}
	return env, nil
}

func (c *Context) subjectVariables() []string {
	request := c.request
	var env []string
	set := func(value string, names ...string) {
		for _, name := range names {
			env = append(env, name+"="+value)
		}
	}
	set("1", versionVariable)
	set(request.Extension.ID, "HOMEBOY_EXTENSION_ID", "HOMEBOY_MODULE_ID")
	set(request.Extension.Dir, "HOMEBOY_EXTENSION_PATH", "HOMEBOY_MODULE_PATH")
	if request.Project != nil {
		set(request.Project.ID, "HOMEBOY_PROJECT_ID")
		set(request.Domain, "HOMEBOY_DOMAIN")
		set(request.SitePath, "HOMEBOY_PROJECT_PATH", "HOMEBOY_SITE_PATH")
	}
	if request.Component != nil {
		set(request.Component.ID, "HOMEBOY_COMPONENT_ID")
		set(request.Component.RemotePath, "HOMEBOY_REMOTE_PATH")
	}
	if c.ComponentDir != "" {
		set(c.ComponentDir, "HOMEBOY_COMPONENT_PATH")
	}
	if request.Step != "" {
		set(request.Step, "HOMEBOY_STEP")
	}
	if request.Skip != "" {
		set(request.Skip, "HOMEBOY_SKIP")
	}
	return env
}

func (c *Context) settingVariables() []string {
	var env []string
	for _, setting := range c.Settings.Members() {
		pair := variableName(setting.Key) + "=" + TextOf(setting.Value)
		env = append(env, "HOMEBOY_SETTINGS_"+pair, "HOMEBOY_SETTING_"+pair)
	}
	// Last, so that a setting named json does not take its place.
	return append(env, SettingsVariable+"="+c.Settings.String())
}

func (c *Context) inputVariables() []string {
	var env []string
	for _, input := range c.request.Extension.Executable.Inputs {
		value := c.request.Inputs[input.ID]
		if value == "" && !input.Default.IsNull() {
			value = TextOf(input.Default)
		}
		env = append(env, "HOMEBOY_INPUT_"+variableName(input.ID)+"="+value)
	}
	return env
}

// variableName gives a key in upper case, with _ for what a shell cannot name.
func variableName(key string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, strings.ToUpper(key))
}

// Inherited returns the workstation without the variables that describe some
// other context, as when an extension's script calls Homeboy.
func Inherited(station ports.Workstation) ports.Workstation {
	stale := staleIn(station)
	station.Env = slices.DeleteFunc(slices.Clone(station.Env), func(pair string) bool {
		name, _, _ := strings.Cut(pair, "=")
		return stale(name)
	})
	return station
}

// staleIn always drops what names a subject. It drops the options of a run only
// if Homeboy set them, since people set those by hand too.
func staleIn(station ports.Workstation) func(name string) bool {
	_, nested := station.LookupEnv(versionVariable)
	return func(name string) bool {
		name, ours := strings.CutPrefix(name, "HOMEBOY_")
		if !ours {
			return false
		}
		switch name {
		case "PROJECT_ID", "PROJECT_PATH", "SITE_PATH", "DOMAIN", "COMPONENT_ID", "COMPONENT_PATH", "PLUGIN_PATH":
			return true
		case "STEP", "SKIP", "RUNTIME_RUNNER_STEPS", "AUTO_FIX", "FIX_RESULTS_FILE", "CHANGED_SINCE", "CHANGED_TEST_FILES",
			"SUMMARY_MODE", "ERRORS_ONLY", "LINT_FILE", "LINT_GLOB", "LINT_FINDINGS_FILE", "SNIFFS", "EXCLUDE_SNIFFS", "CATEGORY",
			"SKIP_LINT", "COVERAGE", "COVERAGE_FILE", "COVERAGE_MIN", "TEST_FAILURES_FILE", "TEST_RESULTS_FILE",
			"ALLOW_NO_TESTS", "REMOTE_PATH", "BUILD_ARTIFACT":
			return nested
		}
		group, _, _ := strings.Cut(name, "_")
		return nested && (group == "SETTINGS" || group == "SETTING" || group == "INPUT")
	}
}
