package runcmd

import (
	"context"
	"io"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/capture"
	"homeboy/domain/execution"
)

// relay takes a program's output to the user.
type relay struct {
	call     command.Call
	audience command.Audience
	// stdout and stderr keep what was streamed, if --output needs it too.
	stdout, stderr capture.Tail
}

func newRelay(ctx context.Context, call command.Call) *relay {
	return &relay{call: call, audience: command.AudienceOf(ctx)}
}

// streams passes output on as it comes, or else has it captured. Where standard
// output is for the envelope, all that is passed on goes to standard error.
func (r *relay) streams(live bool) execution.Streams {
	streams := execution.Streams{In: r.call.In}
	if !live {
		return streams
	}
	streams.Out, streams.Err = r.call.Out, r.call.Err
	switch {
	case !r.audience.People:
		streams.Out = r.call.Err
	case r.audience.File:
		streams.Out, streams.Err = io.MultiWriter(streams.Out, &r.stdout), io.MultiWriter(streams.Err, &r.stderr)
	}
	return streams
}

// onTerminal reports whether a person is at all three streams, and nothing must be kept.
func (r *relay) onTerminal() bool {
	return r.audience.People && !r.audience.File && r.call.InIsTerminal() && r.call.OutIsTerminal() && r.call.ErrIsTerminal()
}

// kept adds what was both streamed and kept.
func (r *relay) kept(output execution.Output) execution.Output {
	output.Stdout += r.stdout.String()
	output.Stderr += r.stderr.String()
	output.Truncated = output.Truncated || r.stdout.Cut() || r.stderr.Cut()
	return output
}

// result shows people the program's own output and nothing else.
func (r *relay) result(data any, captured execution.Output) command.Result {
	result := command.Result{Data: data, Exit: captured.Status}
	if r.audience.People {
		_, _ = io.WriteString(r.call.Err, captured.Stderr) // There is nowhere left to report a failure.
		result.Raw = append([]byte{}, captured.Stdout...)
	}
	return result
}
