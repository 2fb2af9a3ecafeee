package tool

import (
	"context"
	"runtime"

	"homeboy/domain/execution"
	"homeboy/domain/remote"
	"homeboy/ports"
)

func execute(ctx context.Context, built *execution.Context, call Call, at place, command execution.Command) (execution.Output, error) {
	dir, err := built.Expand(ctx, call.WorkingDirTemplate)
	if err != nil {
		return execution.Output{}, err
	}
	line, streams := command.Line, call.Streams
	// Windows has no root, and its shell could not read the script.
	if site := at.request.Project; call.RunAsOwner && site != nil && (at.host != nil || runtime.GOOS != "windows") {
		line = remote.AsOwner(at.request.SitePath, site.RunAs, line)
	}
	if at.host == nil {
		return built.Run(ctx, ports.Process{Line: line, Dir: dir, Stdin: streams.In, Stdout: streams.Out, Stderr: streams.Err})
	}
	// What a terminal shows cannot be masked, so a command that holds a secret gets none.
	if call.OnTerminal && command.Line == command.Shown {
		status, err := remote.RunOnTerminal(ctx, at.host, dir, ports.TerminalScript{Text: line, Keyboard: streams.In, Screen: streams.Out})
		return execution.Output{Status: status}, err
	}
	if call.Typed {
		streams.In = nil
	}
	output, err := built.RunOn(ctx, at.host, remote.InFolder(dir, line), streams)
	return output, remote.Fault(err)
}
