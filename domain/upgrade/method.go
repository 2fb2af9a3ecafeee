package upgrade

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/settings"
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
		if slices.ContainsFunc(methods[name].PathPatterns, inPath) || s.lists(ctx, methods[name].ListCommand, executable) {
			return name
		}
	}
	return unknown
}

// lists trusts the success of a user's own command. Homebrew's succeeds for any formula of the name.
func (s *Service) lists(ctx context.Context, command, executable string) bool {
	if command == "" {
		return false
	}
	files, err := s.listed(ctx, command)
	return err == nil && (command != brewDefaults().ListCommand || slices.Contains(files, executable))
}

func (s *Service) unknownMethod(found installation) error {
	refusal := fault.Invalid("method", "the install method of %s is unknown", found.executable).
		Hint("Name it with --method: %s.", strings.Join(Methods(), ", "))
	if s.repository(found.settings).Name == "" {
		return refusal.Hint(setRepositoryHint)
	}
	return refusal
}
