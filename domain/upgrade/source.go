package upgrade

import (
	"context"
	"errors"
	"path/filepath"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// checkout finds Homeboy's source above the executable. Any other repository,
// such as one of dotfiles around ~/bin, does not count.
func (s *Service) checkout(ctx context.Context, executable string) (string, error) {
	root, err := s.run(ctx, ports.Process{Args: []string{"git", "rev-parse", "--show-toplevel"}, Dir: filepath.Dir(executable)})
	if err == nil {
		if _, err = s.Files.Stat(filepath.Join(root, "apps", "cli", "cmd", programName)); err != nil {
			err = errors.New(root + " is a checkout of something else")
		}
	}
	if err != nil {
		return "", fault.IO("find a checkout of Homeboy that holds "+executable, err).Hint("In your clone, run: git pull && make install")
	}
	return filepath.Clean(root), nil
}

func (s *Service) rebuild(ctx context.Context, executable string) error {
	root, err := s.checkout(ctx, executable)
	if err != nil {
		return err
	}
	for _, args := range [][]string{{"git", "pull", "--ff-only"}, {"make", "build", "REPOSITORY=" + s.Build.Repository}} {
		s.Reporter.Progress(programName, args[0]+" "+args[1])
		if _, err := s.run(ctx, ports.Process{Args: args, Dir: root}); err != nil {
			return err
		}
	}
	built := filepath.Join(root, "bin", s.fileName(programName))
	if built == executable {
		return nil
	}
	program, err := s.Files.ReadFile(built, maxBytes)
	if err != nil {
		return fault.IO("read the new build", err)
	}
	return s.swap(ctx, executable, program)
}
