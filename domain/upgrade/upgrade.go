// Package upgrade finds newer releases of Homeboy itself, and installs them.
package upgrade

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"homeboy/domain/capture"
	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Build describes the running program.
type Build struct {
	Version string
	// Repository is the default of the setting upgrade.repository, and may be empty.
	Repository string
	// OS and Arch have Go's names.
	OS, Arch   string
	Executable func() (string, error)
}

// Service upgrades this installation.
type Service struct {
	Build     Build
	Station   ports.Workstation
	Settings  *settings.File
	Files     ports.Files
	Processes ports.Processes
	Launcher  ports.Launcher
	GitHub    ports.GitHub
	Reporter  ports.Reporter
	Clock     ports.Clock
}

// Request says how to upgrade. An empty Method is detected.
type Request struct {
	Method string
	Force  bool
}

// Status compares this build with the latest release.
type Status struct {
	Method, Current string
	// Latest is empty if it could not be learnt, and Problem then says why.
	Latest    string
	Problem   error
	Available bool
}

// Outcome is what an upgrade did. New is empty if the program did not tell its version.
type Outcome struct {
	Method, Previous, New, Message string
	Upgraded                       bool
}

// Check looks for a release, and installs nothing.
func (s *Service) Check(ctx context.Context, method string) (Status, error) {
	found, err := s.inspect(ctx, method)
	if err != nil {
		return Status{}, err
	}
	latest, problem := s.lookUp(ctx, found.settings)
	return Status{
		Method: found.method, Current: s.Build.Version, Latest: latest.version, Problem: problem,
		Available: version.Higher(latest.version, s.Build.Version),
	}, ctx.Err()
}

// Upgrade installs the latest release, unless this build is known to be current.
func (s *Service) Upgrade(ctx context.Context, request Request) (Outcome, error) {
	found, err := s.inspect(ctx, request.Method)
	if err != nil {
		return Outcome{}, err
	}
	if found.method == unknown {
		return Outcome{}, s.unknownMethod(found)
	}
	outcome := Outcome{Method: found.method, Previous: s.Build.Version}
	latest, err := s.lookUp(ctx, found.settings)
	switch failed := fault.Is(err, fault.IOError); {
	case err == nil && !request.Force && !version.Higher(latest.version, s.Build.Version):
		outcome.New = s.Build.Version
		outcome.Message = fmt.Sprintf("Homeboy %s is already current: the latest release is %s", s.Build.Version, latest.version)
		return outcome, nil
	case err == nil, fault.Is(err, fault.ConfigMissingKey) && found.method == source:
	case !failed || found.needsRelease():
		return Outcome{}, err
	case !request.Force:
		return Outcome{}, fault.From(err).Hint("To upgrade without knowing, run: homeboy upgrade --method %s --force", found.method)
	}
	if err := s.act(ctx, found, latest); err != nil {
		return Outcome{}, err
	}
	outcome.Upgraded = true
	outcome.New, _ = s.versionOf(ctx, s.upgraded(found)) // The message covers a failure.
	outcome.Message = describe(outcome)
	return outcome, nil
}

func describe(outcome Outcome) string {
	switch outcome.New {
	case "":
		return "The upgrade ran, but the installed program did not tell its version"
	case outcome.Previous:
		return "The upgrade ran, and Homeboy is still at " + outcome.New
	}
	return fmt.Sprintf("Homeboy went from %s to %s", outcome.Previous, outcome.New)
}

func (s *Service) act(ctx context.Context, found installation, latest release) error {
	switch {
	case found.method == homebrew && found.command == brewDefaults().UpgradeCommand:
		return s.brew(ctx, found)
	case found.command != "":
		process := ports.Process{Line: found.command}
		if found.method == source {
			process.Dir, _ = s.checkout(ctx, found.executable) // The user's command may need none.
		}
		_, err := s.run(ctx, process)
		return err
	case found.method == source:
		return s.rebuild(ctx, found.executable)
	}
	return s.installRelease(ctx, found.executable, latest)
}

// versionOf gives an empty version for a program that runs but does not state one.
func (s *Service) versionOf(ctx context.Context, program string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	said, err := s.run(ctx, ports.Process{Args: []string{program, "--version"}})
	if words := strings.Fields(said); len(words) > 1 && words[0] == programName {
		return words[1], err
	}
	return "", err
}

// run returns what a program printed, and counts any status but zero as a failure.
func (s *Service) run(ctx context.Context, process ports.Process) (string, error) {
	var stdout, stderr capture.Tail
	process.Stdout, process.Stderr = &stdout, &stderr
	status, err := s.Processes.Run(ctx, process)
	if err == nil && status != 0 {
		err = fmt.Errorf("exit status %d: %s", status, strings.TrimSpace(cmp.Or(stderr.String(), stdout.String())))
	}
	if err != nil {
		return "", fault.IO("run "+cmp.Or(process.Line, strings.Join(process.Args, " ")), err)
	}
	return strings.TrimSpace(stdout.String()), nil
}
