package installer

import (
	"context"
	"errors"
	"fmt"
	"io"

	"homeboy/domain/capture"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

// Setup runs an extension's setup command, which writes to log, and reports whether it has one.
func (s Service) Setup(ctx context.Context, id string, log io.Writer) (ran bool, err error) {
	place, release, err := s.claimInstalled(ctx, id)
	if err != nil {
		return false, err
	}
	defer release()
	found, err := s.Registry.Get(id)
	switch {
	case err != nil, found.Executable.Runtime.SetupCommand == "":
		return false, err
	case place.Linked:
		return true, s.runSetup(ctx, found, log)
	}
	return true, s.prepare(ctx, id, place.Dir, log)
}

// prepare runs the setup of the extension in dir, and notes what it made, even if it fails.
func (s Service) prepare(ctx context.Context, id, dir string, log io.Writer) error {
	found, err := s.Registry.Read(id, dir)
	if err != nil || found.Executable.Runtime.SetupCommand == "" {
		return err
	}
	recorded, err := s.readReceipt(dir)
	if err != nil {
		return err
	}
	if recorded == nil {
		return s.runSetup(ctx, found, log)
	}
	before, err := s.survey(dir, *recorded)
	if err != nil {
		return err
	}
	outcome := s.runSetup(ctx, found, log)
	after, err := s.survey(dir, *recorded)
	if err == nil {
		recorded.absorb(before, after)
		err = s.writeReceipt(dir, *recorded)
	}
	return errors.Join(outcome, err)
}

func (s Service) runSetup(ctx context.Context, found extension.Extension, log io.Writer) error {
	s.Reporter.Progress(found.ID, "setting up")
	var kept capture.Tail
	both := io.MultiWriter(&kept, log)
	output, err := s.shell(ctx, found, found.Executable.Runtime.SetupCommand, execution.Streams{Out: both, Err: both})
	if err != nil || output.Status == 0 {
		return err
	}
	return fault.IO("set up the extension "+found.ID, fmt.Errorf("its setup_command exited with status %d", output.Status)).
		With(fault.Details{"id": found.ID, "exit_code": output.Status, "output": kept.String()})
}

func (s Service) shell(ctx context.Context, found extension.Extension, text string, streams execution.Streams) (execution.Output, error) {
	built, err := s.Contexts.Build(ctx, execution.Request{Extension: found})
	if err != nil {
		return execution.Output{}, err
	}
	return built.Shell(ctx, text, found.Dir, streams)
}
