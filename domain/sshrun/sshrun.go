// Package sshrun runs a user's own command, or their shell, on a project or server.
package sshrun

import (
	"context"
	"errors"
	"io"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/server"
	"homeboy/ports"
)

// loginShell relies on sshd, which sets SHELL from the account.
const loginShell = `exec "${SHELL:-sh}" -l`

// Service finds targets and runs things on them.
type Service struct {
	Catalog *catalog.Catalog
	Servers *remote.Servers
}

// Target is where a command runs.
type Target struct {
	// Kind says whether the name was a project's or a server's.
	Kind   ports.Kind
	Server server.Server
	// ProjectID and BasePath are empty for a server.
	ProjectID, BasePath string
}

// Resolve takes a name for a project, or else a server.
func (s *Service) Resolve(ctx context.Context, name string) (Target, error) {
	site, err := s.Catalog.Project(ctx, name)
	switch {
	case fault.Is(err, fault.ConfigNotFound):
		return s.resolveOther(ctx, name, fault.From(err))
	case err != nil:
		return Target{}, err
	case site.ServerID == "":
		return Target{}, fault.Invalid("target", "project %q has no server", site.ID).
			Hint("Give it one with: homeboy project set %s --server-id SERVER", site.ID)
	}
	host, err := s.Catalog.Server(ctx, site.ServerID)
	return Target{Kind: ports.KindProject, Server: host, ProjectID: site.ID, BasePath: site.BasePath}, err
}

func (s *Service) resolveOther(ctx context.Context, name string, noProject *fault.Error) (Target, error) {
	target, err := s.ResolveServer(ctx, name)
	noServer, ok := errors.AsType[*fault.Error](err)
	if !ok || noServer.Code != fault.ConfigNotFound {
		return target, err
	}
	refusal := fault.Invalid("target", "no project or server is called %q", name)
	refusal.Hints = append(append(refusal.Hints, noProject.Hints...), noServer.Hints...)
	return Target{}, refusal
}

// ResolveServer takes a name for a server alone.
func (s *Service) ResolveServer(ctx context.Context, name string) (Target, error) {
	host, err := s.Catalog.Server(ctx, name)
	return Target{Kind: ports.KindServer, Server: host}, err
}

// Run runs a script in the target's folder, and returns its exit status.
func (s *Service) Run(ctx context.Context, on Target, script ports.Script) (int, error) {
	if strings.TrimSpace(script.Text) == "" {
		return 0, fault.Invalid("command", "the command is blank").Hint("For an interactive shell, leave it out.")
	}
	return s.Servers.RunIn(ctx, on.Server, on.BasePath, script)
}

// Shell opens the user's login shell in the target's folder, and returns its exit status.
func (s *Service) Shell(ctx context.Context, on Target, keyboard io.Reader, screen io.Writer) (int, error) {
	host, err := s.Servers.Connect(ctx, on.Server)
	if err != nil {
		return 0, err
	}
	return remote.RunOnTerminal(ctx, host, on.BasePath, ports.TerminalScript{Text: loginShell, Keyboard: keyboard, Screen: screen})
}
