package tool

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"runtime"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/ports"
)

func (r *Runner) execute(ctx context.Context, built *execution.Context, call Call, at place, command execution.Command) (execution.Output, error) {
	dir, err := r.workingDir(ctx, built, call, at)
	if err != nil {
		return execution.Output{}, err
	}
	line, streams := command.Line, call.Streams
	if at.host != nil {
		if line, err = built.Exported(ctx, line); err != nil {
			return execution.Output{}, err
		}
	}
	// Windows has no root, and its shell could not read the script.
	if site := at.request.Project; call.RunAsOwner && site != nil && (at.host != nil || runtime.GOOS != "windows") {
		line = remote.AsOwner(at.request.SitePath, site.RunAs, line)
	}
	if at.host == nil {
		output, err := built.Run(ctx, ports.Process{Line: line, Dir: dir, Stdin: streams.In, Stdout: streams.Out, Stderr: streams.Err})
		if errors.Is(err, fs.ErrNotExist) {
			err = fault.From(err).Hint("The tool runs in %s. Make that folder, or correct the path of %s.", dir, call.Target)
		}
		return output, err
	}
	// What a terminal shows cannot be masked, so a command that holds a secret gets none.
	if call.OnTerminal && !built.UsesSecret() {
		status, err := remote.RunOnTerminal(ctx, at.host, dir, ports.TerminalScript{Text: line, Keyboard: streams.In, Screen: streams.Out})
		return execution.Output{Status: status}, err
	}
	if call.Typed {
		streams.In = nil
	}
	output, err := built.RunOn(ctx, at.host, remote.InFolder(dir, line), streams)
	return output, remote.Fault(err)
}

// workingDir is the site, or the component's folder. A relative working_dir_template starts there.
func (r *Runner) workingDir(ctx context.Context, built *execution.Context, call Call, at place) (string, error) {
	site := built.Values["sitePath"].String()
	dir, err := built.Expand(ctx, call.WorkingDirTemplate)
	switch {
	case at.host == nil:
		if dir = r.Station.ExpandHome(dir); !filepath.IsAbs(dir) {
			dir = filepath.Join(site, dir)
		}
	case !path.IsAbs(dir) && dir != "~" && !strings.HasPrefix(dir, "~/"):
		dir = path.Join(site, dir)
	}
	return dir, err
}
