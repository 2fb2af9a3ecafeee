// Package build runs the command that makes a component's artifact.
package build

import (
	"cmp"
	"context"
	"strings"

	"homeboy/domain/capture"
	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Builder builds components on this machine.
type Builder struct {
	Catalog    *catalog.Catalog
	Extensions *extension.Registry
	Contexts   *execution.Builder
	Files      ports.Files
	Station    ports.Workstation
	Processes  ports.Processes
	Reporter   ports.Reporter
}

// Outcome is a build that ran, well or badly.
type Outcome struct {
	ComponentID  string `json:"component_id"`
	BuildCommand string `json:"build_command"`
	Stdout       string `json:"stdout,omitempty"`
	Stderr       string `json:"stderr,omitempty"`
	Success      bool   `json:"success"`
	ExitCode     int    `json:"exit_code"`
}

// Fault words a failed build, for a command that cannot go on without it.
func (o Outcome) Fault() error {
	const shownLines = 15
	lines := strings.Split(cmp.Or(strings.TrimSpace(o.Stderr), strings.TrimSpace(o.Stdout), "it printed nothing"), "\n")
	said := strings.Join(lines[max(0, len(lines)-shownLines):], "\n")
	return fault.New(fault.DeployBuildFailed, "the build of %q failed with exit status %d: %s", o.ComponentID, o.ExitCode, said).
		Hint("See all of its output with: homeboy build %s", o.ComponentID)
}

// One builds a component, in dir if that is given. With no ref, it is the
// component of that folder, or of the working folder.
func (b *Builder) One(ctx context.Context, ref, dir string) (Outcome, error) {
	found, err := b.Catalog.Subject(ctx, ref, dir)
	if err != nil {
		return Outcome{}, err
	}
	return b.Build(ctx, found)
}

// Build runs a component's build, and refuses one that has none.
func (b *Builder) Build(ctx context.Context, of component.Component) (Outcome, error) {
	outcome, err := b.BuildIfAble(ctx, of)
	switch {
	case err != nil:
		return Outcome{}, err
	case outcome == nil:
		return Outcome{}, b.noCommand(of)
	}
	return *outcome, nil
}

// BuildIfAble is Build, with a nil outcome for a component that has no build.
func (b *Builder) BuildIfAble(ctx context.Context, of component.Component) (*Outcome, error) {
	recipe, err := b.recipe(ctx, of)
	if err != nil || recipe.command.Line == "" {
		return nil, err
	}
	artifact, err := b.Artifact(of)
	if err != nil {
		return nil, err
	}
	b.Reporter.Progress(of.ID, "building")
	var stdout, stderr capture.Tail
	status := 0
	for _, step := range b.steps(recipe) {
		step.Dir, step.Stdout, step.Stderr = recipe.dir, &stdout, &stderr
		step.Env = []string{
			"HOMEBOY_COMPONENT_ID=" + of.ID, "HOMEBOY_COMPONENT_PATH=" + recipe.dir, "HOMEBOY_PLUGIN_PATH=" + recipe.dir,
			"HOMEBOY_BUILD_ARTIFACT=" + artifact,
		}
		if status, err = b.run(ctx, of, step); err != nil {
			return nil, err
		} else if status != 0 {
			b.warnOfCRLF(step)
			break
		}
	}
	return &Outcome{
		ComponentID: of.ID, BuildCommand: recipe.command.Shown,
		Stdout: stdout.String(), Stderr: stderr.String(), Success: status == 0, ExitCode: status,
	}, nil
}

// step is a program of a build, and the extension whose context it gets, if any.
type step struct {
	ports.Process
	from extension.Extension
	// script is the file that it runs, if that is known.
	script string
}

// steps lists each extension's pre-build script, and then the command.
func (b *Builder) steps(of recipe) []step {
	var steps []step
	for _, ext := range of.linked {
		if script, found := b.fileIn(ext.Dir, ext.Build.PreBuildScript); found {
			steps = append(steps, step{ports.Process{Args: []string{script}}, ext, script})
		}
	}
	return append(steps, step{ports.Process{Line: of.command.Line}, of.builder, of.script})
}

func (b *Builder) run(ctx context.Context, of component.Component, one step) (int, error) {
	if one.from.ID == "" {
		return b.Processes.Run(ctx, one.Process)
	}
	scope, err := b.Contexts.Build(ctx, execution.Request{Extension: one.from, Component: &of})
	if err != nil {
		return 0, err
	}
	output, err := scope.Run(ctx, one.Process)
	return output.Status, err
}
