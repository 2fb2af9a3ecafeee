package extensionrun

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// Run is one run of an extension's command.
type Run struct {
	Subject
	// Inputs holds values by the id of their input.
	Inputs map[string]string
	Args   []string
	// Settings is an object that is laid over the merged settings.
	Settings   jsondoc.Value
	Step, Skip string
	// Release is a release step's payload, which makes its template names known.
	Release jsondoc.Value
	Streams execution.Streams
}

// Run runs the extension's run_command, else its entrypoint, in its folder.
func (r *Runner) Run(ctx context.Context, run Run) (execution.Output, error) {
	if err := r.checkRunnable(run.Subject); err != nil {
		return execution.Output{}, err
	}
	inputArgs, err := inputArguments(run.Extension, run.Inputs)
	if err != nil {
		return execution.Output{}, err
	}
	subject, err := r.withComponent(ctx, run.Subject)
	if err != nil {
		return execution.Output{}, err
	}
	request := subject.request()
	if err := request.CheckConstraints(); err != nil {
		return execution.Output{}, err
	}
	request.Inputs, request.Args, request.Settings = run.Inputs, slices.Concat(inputArgs, run.Args), run.Settings
	request.Step, request.Skip = run.Step, run.Skip
	if !run.Release.IsNull() {
		request.Action = &execution.Action{Payload: run.Release}
	}
	built, err := r.Contexts.Build(ctx, request)
	if err != nil {
		return execution.Output{}, err
	}
	if err := built.CheckSettings(); err != nil {
		return execution.Output{}, err
	}
	if command := run.Extension.Executable.Runtime.RunCommand; strings.TrimSpace(command) != "" {
		return built.Shell(ctx, command, run.Extension.Dir, run.Streams)
	}
	return runEntrypoint(ctx, built, run.Extension, request.Args, run.Streams)
}

func (r *Runner) checkRunnable(subject Subject) error {
	ext := subject.Extension
	runtime := ext.Executable.Runtime
	names := execution.ProjectNames(runtime.RunCommand)
	switch {
	case strings.TrimSpace(runtime.RunCommand) == "" && runtime.Entrypoint == "":
		return fault.Invalid("extension", "extension %q has no run_command or entrypoint", ext.ID).
			Hint("See what it offers with: homeboy extension show %s", ext.ID)
	case subject.Project == nil && ext.Requires.NeedsProject():
		return needsProject("extension %q requires a project", ext.ID)
	case subject.Project == nil && len(names) > 0:
		return needsProject("extension %q needs a project for {{%s}}", ext.ID, names[0])
	}
	return r.Extensions.Compatible(ext, subject.Project)
}

// runEntrypoint goes through the shell, which runs a script that lacks a #! line
// and words the failure of one that cannot start.
func runEntrypoint(ctx context.Context, built *execution.Context, ext extension.Extension, args []string, streams execution.Streams) (execution.Output, error) {
	program := ext.Executable.Runtime.Entrypoint
	if !filepath.IsAbs(program) {
		program = filepath.Join(ext.Dir, program)
	}
	return built.Run(ctx, attached(shell.Join(append([]string{program}, args...)...), ext.Dir, streams))
}

func attached(line, dir string, streams execution.Streams) ports.Process {
	return ports.Process{Line: line, Dir: dir, Stdin: streams.In, Stdout: streams.Out, Stderr: streams.Err}
}

// Exec runs a command in the component's folder, else the working one, with the
// extension's programs first on PATH. A lone word is a shell line.
func (r *Runner) Exec(ctx context.Context, subject Subject, words []string, streams execution.Streams) (execution.Output, error) {
	if len(words) == 0 || strings.TrimSpace(words[0]) == "" {
		return execution.Output{}, fault.Missing("CMD")
	}
	if err := subject.request().CheckConstraints(); err != nil {
		return execution.Output{}, err
	}
	built, err := r.Contexts.Build(ctx, subject.request())
	if err != nil {
		return execution.Output{}, err
	}
	line := words[0]
	if len(words) > 1 {
		// The quotes keep the first word from being a keyword or an assignment.
		line = "'" + shell.InSingleQuotes(words[0]) + "' " + shell.Join(words[1:]...)
	}
	path, err := r.searchPath(ctx, built, subject.Extension)
	if err != nil {
		return execution.Output{}, err
	}
	process := attached(line, built.ComponentDir, streams)
	process.Env = []string{"PATH=" + path}
	return built.Run(ctx, process)
}

func (r *Runner) searchPath(ctx context.Context, built *execution.Context, ext extension.Extension) (string, error) {
	env, err := built.Env(ctx)
	if err != nil {
		return "", err
	}
	folders := []string{filepath.Join(ext.Dir, "vendor", "bin"), filepath.Join(ext.Dir, "node_modules", ".bin")}
	if rest := cmp.Or(ports.Workstation{Env: env}.Getenv("PATH"), r.Station.Getenv("PATH")); rest != "" {
		folders = append(folders, rest)
	}
	return strings.Join(folders, string(filepath.ListSeparator)), nil
}
