// Package build runs the command that makes a component's artifact.
package build

import (
	"cmp"
	"context"
	"strings"

	"homeboy/domain/capture"
	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Builder builds components on this machine.
type Builder struct {
	Catalog   *catalog.Catalog
	Processes ports.Processes
	Reporter  ports.Reporter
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
		return Outcome{}, fault.Invalid("build_command", "component %q has no build command", of.ID).
			Hint("Give it one with: homeboy component set %s --build-command 'make zip'", of.ID)
	}
	return *outcome, nil
}

// BuildIfAble is Build, with a nil outcome for a component that has no build.
func (b *Builder) BuildIfAble(ctx context.Context, of component.Component) (*Outcome, error) {
	dir, err := b.Catalog.LocalDir(ctx, of)
	if err != nil || strings.TrimSpace(of.BuildCommand) == "" {
		return nil, err
	}
	b.Reporter.Progress(of.ID, "building")
	var stdout, stderr capture.Tail
	status, err := b.Processes.Run(ctx, ports.Process{
		Line: of.BuildCommand, Dir: dir, Stdout: &stdout, Stderr: &stderr,
		Env: []string{"HOMEBOY_COMPONENT_ID=" + of.ID, "HOMEBOY_COMPONENT_PATH=" + dir, "HOMEBOY_PLUGIN_PATH=" + dir},
	})
	if err != nil {
		return nil, err
	}
	return &Outcome{
		ComponentID: of.ID, BuildCommand: of.BuildCommand,
		Stdout: stdout.String(), Stderr: stderr.String(), Success: status == 0, ExitCode: status,
	}, nil
}
