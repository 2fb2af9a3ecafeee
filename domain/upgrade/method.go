package upgrade

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/ports"
)

const (
	homebrew = "homebrew"
	source   = "source"
	binary   = "binary"
	unknown  = "unknown"

	programName = "homeboy"
)

// Methods names the ways to upgrade, in the order in which they are recognised.
func Methods() []string { return []string{homebrew, source, binary} }

// installation is how the running program was installed.
type installation struct {
	settings           settings.Settings
	executable, method string
	// command, unless empty, is the method's whole action.
	command string
}

func (i installation) needsRelease() bool { return i.method == binary && i.command == "" }

// program is where the new version is found. Homebrew gives each version its own folder.
func (i installation) program() string {
	if i.method == homebrew {
		return programName
	}
	return i.executable
}

func (s *Service) inspect(ctx context.Context, method string) (found installation, err error) {
	if method != "" && !slices.Contains(Methods(), method) {
		return found, fault.Invalid("method", "there is no install method %q", method).Hint("Use one of: %s.", strings.Join(Methods(), ", "))
	}
	if found.settings, err = s.Settings.Load(); err != nil {
		return found, err
	}
	if found.executable, err = s.Build.Executable(); err == nil {
		found.executable, err = s.Files.RealPath(found.executable)
	}
	if err != nil {
		return found, fault.IO("find the running program", err)
	}
	methods := found.settings.Defaults.InstallMethods
	if method == "" {
		method = s.detect(ctx, methods, found.executable)
	}
	found.method = method
	found.command = cmp.Or(methods[method].UpgradeCommand, settings.Builtin().Defaults.InstallMethods[method].UpgradeCommand)
	return found, nil
}

func (s *Service) detect(ctx context.Context, methods map[string]settings.InstallMethod, executable string) string {
	inPath := func(pattern string) bool {
		return pattern != "" && strings.Contains(filepath.ToSlash(executable), filepath.ToSlash(pattern))
	}
	for _, name := range Methods() {
		if slices.ContainsFunc(methods[name].PathPatterns, inPath) || s.lists(ctx, methods[name].ListCommand) {
			return name
		}
	}
	return unknown
}

func (s *Service) lists(ctx context.Context, command string) bool {
	if command == "" {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	_, err := s.run(ctx, ports.Process{Line: command})
	return err == nil
}

func (s *Service) unknownMethod(found installation) error {
	refusal := fault.Invalid("method", "the install method of %s is unknown", found.executable).
		Hint("Name it with --method: %s.", strings.Join(Methods(), ", "))
	if s.repository(found.settings).Name == "" {
		return refusal.Hint(setRepositoryHint)
	}
	return refusal
}
