package sshcmd

import (
	"context"
	"fmt"
	"io"
	"unicode/utf8"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/capture"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/sshrun"
	"homeboy/ports"
)

type connectData struct {
	Action       string     `json:"action"`
	ResolvedType ports.Kind `json:"resolved_type"`
	ProjectID    *string    `json:"project_id"`
	ServerID     string     `json:"server_id"`
	// Command is nil for an interactive shell.
	Command *string `json:"command"`
	Stdout  string  `json:"stdout"`
	Stderr  string  `json:"stderr"`
	Success bool    `json:"success"`
}

func (c Commands) connect(ctx context.Context, call command.Call, asServer bool) (command.Result, error) {
	resolve, run := c.Service.Resolve, c.runCommand
	if asServer {
		resolve = c.Service.ResolveServer
	}
	if len(call.Args) == 1 {
		run = c.openShell
	}
	target, err := resolve(ctx, call.Arg(0))
	if err != nil {
		return command.Result{}, err
	}
	data := connectData{Action: "Connect", ResolvedType: target.Kind, ServerID: target.Server.ID}
	if target.Kind == ports.KindProject {
		data.ProjectID = &target.ProjectID
	}
	status, err := run(ctx, call, target, &data)
	data.Success = status == 0
	result := command.Result{Data: data, Exit: status}
	if command.AudienceOf(ctx).People {
		result.Raw = []byte{}
	}
	return result, err
}

func (c Commands) openShell(ctx context.Context, call command.Call, target sshrun.Target, _ *connectData) (int, error) {
	if !call.InIsTerminal() || !call.OutIsTerminal() {
		return 0, fault.Invalid("command", "an interactive shell needs a terminal for both input and output").
			Hint("Give a command, as in: homeboy ssh %s -- uptime", call.Arg(0))
	}
	return c.Service.Shell(ctx, target, call.In, call.Out)
}

func (c Commands) runCommand(ctx context.Context, call command.Call, target sshrun.Target, data *connectData) (int, error) {
	var stdout, stderr keptStream
	audience, line := command.AudienceOf(ctx), remote.CommandLine(call.Args[1:])
	script := ports.Script{Text: line, Stdout: stdout.writer(audience, call.Out), Stderr: stderr.writer(audience, call.Err)}
	if !call.InIsTerminal() {
		script.Stdin = call.In
	}
	status, err := c.Service.Run(ctx, target, script)
	data.Command, data.Stdout, data.Stderr = &line, stdout.text(c.Reporter), stderr.text(c.Reporter)
	return status, err
}

// keptStream is what the envelope holds of one stream.
type keptStream struct {
	tail capture.Tail
	size int64
}

// writer streams to people, and keeps a copy only if there is an envelope to fill.
func (k *keptStream) writer(audience command.Audience, live io.Writer) io.Writer {
	switch {
	case !audience.People:
		return k
	case audience.File:
		return io.MultiWriter(live, k)
	}
	return live
}

func (k *keptStream) Write(data []byte) (int, error) {
	k.size += int64(len(data))
	return k.tail.Write(data)
}

// text warns if the envelope cannot hold the stream exactly.
func (k *keptStream) text(reporter ports.Reporter) string {
	const way = "To stream the exact bytes, use: homeboy ssh --format text TARGET COMMAND"
	text := k.tail.String()
	if k.size > capture.Limit {
		reporter.Warn(fmt.Sprintf("Only the last %d MiB of the output are kept. %s", capture.Limit>>20, way))
	} else if !utf8.ValidString(text) {
		reporter.Warn("The output is not UTF-8, so JSON cannot hold all of it. " + way)
	}
	return text
}
