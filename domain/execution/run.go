package execution

import (
	"context"
	"errors"
	"io"

	"homeboy/domain/capture"
	"homeboy/ports"
)

// Streams says where a command's input and output go. Output with no writer is captured.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// Output is how a command ended, with what was captured.
type Output struct {
	Stdout, Stderr string
	Status         int
	// Truncated says that Stdout or Stderr holds only the end of its stream.
	Truncated bool
}

// Run runs a program on this machine with the context's variables under its
// own, and masks secrets in what it prints. Stdout and Stderr are captured if nil.
func (c *Context) Run(ctx context.Context, process ports.Process) (Output, error) {
	env, err := c.variables(ctx)
	if err != nil {
		return Output{}, err
	}
	process.Env = append(env, process.Env...)
	output, err := c.collect(process.Stdout, process.Stderr, func(stdout, stderr io.Writer) (int, error) {
		process.Stdout, process.Stderr = stdout, stderr
		return c.builder.Processes.Run(ctx, process)
	})
	if err != nil && ctx.Err() == nil {
		return output, startFault(process, err)
	}
	return output, err
}

// Shell fills a template and runs it on this machine, in dir.
func (c *Context) Shell(ctx context.Context, text, dir string, streams Streams) (Output, error) {
	command, err := c.Command(ctx, text)
	if err != nil {
		return Output{}, err
	}
	return c.Run(ctx, ports.Process{Line: command.Line, Dir: dir, Stdin: streams.In, Stdout: streams.Out, Stderr: streams.Err})
}

// RunOn runs a script on a server, with the context's variables only if it is Exported, and
// masks secrets in what it prints. An error is the host's: see remote.Fault.
func (c *Context) RunOn(ctx context.Context, host ports.Host, script string, streams Streams) (Output, error) {
	return c.collect(streams.Out, streams.Err, func(stdout, stderr io.Writer) (int, error) {
		return host.Run(ctx, ports.Script{Text: script, Stdin: streams.In, Stdout: stdout, Stderr: stderr})
	})
}

func (c *Context) collect(stdout, stderr io.Writer, run func(stdout, stderr io.Writer) (int, error)) (Output, error) {
	var keptOut, keptErr capture.Tail
	shared := stdout != nil && stdout == stderr
	if stdout == nil {
		stdout = &keptOut
	}
	if stderr == nil {
		stderr = &keptErr
	}
	stdout, flushOut := c.secrets.Writer(stdout)
	stderr, flushErr := c.secrets.Writer(stderr)
	if shared {
		stderr = stdout // Two filters would write to it at once.
	}
	status, err := run(stdout, stderr)
	err = errors.Join(err, flushOut(), flushErr())
	return Output{Stdout: keptOut.String(), Stderr: keptErr.String(), Status: status, Truncated: keptOut.Cut() || keptErr.Cut()}, err
}
