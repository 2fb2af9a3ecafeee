package checks

import (
	"context"
	"io"

	"homeboy/domain/execution"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// buildContext gives a command without an extension the same variables, with the extension's empty.
func (r *run) buildContext(ctx context.Context) (_ *execution.Context, err error) {
	request := execution.Request{Component: &r.component, Args: r.args}
	if r.program.extension != nil {
		request.Extension = *r.program.extension
	}
	if request.Settings, err = execution.ParseSettings(request.Extension, r.Settings); err != nil {
		return nil, err
	}
	return r.Contexts.Build(ctx, request)
}

// start runs a script in the caller's folder, or a command in the component's.
func (r *run) start(ctx context.Context, output io.Writer) (status int, err error) {
	process := ports.Process{Env: r.env, Stdout: output, Stderr: output}
	if r.program.command == "" {
		// Through sh, a script needs no #! line, and a missing interpreter is named.
		process.Args = append([]string{"sh", "-c", `exec "$0" "$@"`, r.program.script}, r.args...)
	} else {
		command, err := r.context.Command(ctx, r.program.command)
		if err != nil {
			return 0, err
		}
		process.Line, process.Dir = command.Line, r.dir
		if len(r.args) > 0 && !execution.Uses(r.program.command, "args") {
			process.Line += " " + shell.Join(r.args...)
		}
	}
	ended, err := r.context.Run(ctx, process)
	return ended.Status, err
}
