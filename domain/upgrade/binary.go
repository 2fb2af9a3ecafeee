package upgrade

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"homeboy/domain/fault"
)

const (
	windows       = "windows"
	actionName    = "homeboy-action"
	programMode   = 0o755
	untouchedHint = "The installed Homeboy is unchanged."
)

func (s *Service) fileName(program string) string {
	if s.Build.OS == windows {
		return program + ".exe"
	}
	return program
}

func (s *Service) installRelease(ctx context.Context, executable string, latest release) error {
	suffix, unpack := "tar.gz", fromTar
	if s.Build.OS == windows {
		suffix, unpack = "zip", fromZip
	}
	name := fmt.Sprintf("%s_%s_%s_%s.%s", programName, latest.version, s.Build.OS, s.Build.Arch, suffix)
	s.Reporter.Progress(programName, "downloading "+name)
	archive, err := latest.download(ctx, name)
	if err != nil {
		return fault.IO("download "+name, err).Hint(untouchedHint + " Try again, or build from source.")
	}
	program, err := unpack(archive, s.fileName(programName))
	if err != nil {
		return fault.IO("take "+s.fileName(programName)+" from "+name, err).Hint(untouchedHint)
	}
	if err := s.swap(ctx, executable, program); err != nil {
		return err
	}
	// The action's program keeps step, where it is installed too.
	action := filepath.Join(filepath.Dir(executable), s.fileName(actionName))
	if _, absent := s.Files.Stat(action); absent == nil {
		if program, err = unpack(archive, filepath.Base(action)); err == nil {
			err = s.Files.WriteFile(action, program, programMode)
		}
		if err != nil {
			s.Reporter.Warn(fmt.Sprintf("%s keeps its old version: %v", action, err))
		}
	}
	return nil
}

// swap replaces the executable, once the new program has shown that it runs here.
func (s *Service) swap(ctx context.Context, executable string, program []byte) error {
	unlock, err := s.Files.Lock(ctx, executable)
	if err != nil {
		return fault.IO("lock "+executable, err)
	}
	defer unlock()
	// The trial is beside the executable, since a temporary folder may forbid running programs.
	trial := filepath.Join(filepath.Dir(executable), s.fileName(".homeboy-new"))
	defer func() { _ = s.Files.RemoveAll(trial) }()
	if err := errors.Join(s.Files.RemoveAll(trial), s.Files.WriteFile(trial, program, programMode)); err != nil {
		return fault.IO("write beside "+executable, err).Hint(untouchedHint + " Upgrade as a user who may write to its folder.")
	}
	if _, err := s.versionOf(ctx, trial); err != nil {
		return fault.IO("use the new program on this machine", err).Hint(untouchedHint)
	}
	if s.Build.OS == windows {
		err = s.moveOver(trial, executable)
	} else {
		err = s.Files.WriteFile(executable, program, programMode) // Unlike a move, this keeps the owner and mode.
	}
	if err != nil {
		return fault.IO("replace "+executable, err)
	}
	return nil
}

// moveOver serves Windows, where a running program can be renamed but not replaced.
func (s *Service) moveOver(trial, executable string) error {
	aside := executable + ".old"
	if err := s.Files.Rename(executable, aside); err != nil {
		return err
	}
	if err := s.Files.Rename(trial, executable); err != nil {
		return errors.Join(err, s.Files.Rename(aside, executable))
	}
	return nil
}
