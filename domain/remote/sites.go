package remote

import (
	"context"
	"fmt"
	"path"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/server"
	"homeboy/ports"
)

// ServerFinder finds a server's record, as the catalog does.
type ServerFinder interface {
	Server(ctx context.Context, ref string) (server.Server, error)
}

// Site is the machine that a project lives on, ready for scripts.
type Site struct {
	Host ports.Host
	// Base is the project's base path, absolute and clean.
	Base string
}

// Site reaches a project's server, or this machine if it has no server_id. The
// project must have a base path.
func (s *Servers) Site(ctx context.Context, records ServerFinder, of project.Project) (Site, error) {
	if strings.TrimSpace(of.BasePath) == "" {
		return Site{}, fault.MissingKey("base_path", fmt.Sprintf("project %q", of.ID)).
			Hint("Set it with: homeboy project set %s --base-path FOLDER", of.ID)
	}
	var host ports.Host = s.local
	if of.ServerID != "" {
		record, err := records.Server(ctx, of.ServerID)
		if err != nil {
			return Site{}, err
		}
		if host, err = s.Connect(ctx, record); err != nil {
			return Site{}, err
		}
	}
	base, err := Absolute(ctx, host, of.BasePath)
	return Site{Host: host, Base: base}, err
}

// Path returns a typed path as an absolute one: under the base path unless it
// starts with a slash. Each ".." stays, since only the server knows where it
// leads from a symbolic link.
func (s Site) Path(name string) string {
	if !path.IsAbs(name) {
		name = s.Base + "/" + name
	}
	var parts []string
	for part := range strings.SplitSeq(name, "/") {
		if part != "" && part != "." {
			parts = append(parts, part)
		}
	}
	return "/" + strings.Join(parts, "/")
}
