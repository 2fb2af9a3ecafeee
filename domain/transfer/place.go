package transfer

import (
	"context"
	"errors"
	"path"
	"path/filepath"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/server"
)

// place is a path on a server, in a project, or else on this machine.
type place struct {
	server *server.Server
	site   *project.Project
	path   string
}

func (p place) isPlain() bool { return p.server == nil && p.site == nil }

func (s *Service) places(ctx context.Context, request Request) (from, to place, err error) {
	if from, err = s.place(ctx, "source", request.Source); err != nil {
		return from, to, err
	}
	if to, err = s.place(ctx, "destination", request.Destination); err != nil || !from.isPlain() {
		return from, to, err
	}
	if to.isPlain() {
		return from, to, fault.Invalid("destination", "both %s and %s are on this machine", from.path, to.path).
			Hint("Write one of them as SERVER:PATH or PROJECT:PATH, such as web:/var/www or shop:wp-content/uploads.")
	}
	source, err := s.Copier.here().look(ctx, from.path)
	if err != nil {
		return from, to, fault.Invalid("source", "cannot read the source: %v", err)
	}
	if source.kind == absent {
		return from, to, fault.Invalid("source", "%s does not exist", source.path).Hint("A path elsewhere is written SERVER:PATH or PROJECT:PATH.")
	}
	return from, to, nil
}

func (s *Service) place(ctx context.Context, field, typed string) (place, error) {
	if typed == "" {
		return place{}, fault.Invalid(field, "the %s is empty", field).Hint("Give a local path, SERVER:PATH or PROJECT:PATH.")
	}
	id, path, isRemote := splitRemote(typed)
	if !isRemote {
		return place{path: typed}, nil
	}
	record, err := s.Catalog.Server(ctx, id)
	if err == nil {
		return place{server: &record, path: path}, s.Servers.Check(record)
	}
	noServer, isFault := errors.AsType[*fault.Error](err)
	if !isFault || !fault.Is(err, fault.ConfigNotFound) {
		return place{}, err
	}
	site, err := s.Catalog.Project(ctx, id)
	if fault.Is(err, fault.ConfigNotFound) {
		return place{}, noServer.Hint("No project has that name either. List them with: homeboy project list")
	}
	if err != nil {
		return place{}, err
	}
	return place{site: &site, path: path}, s.checkSite(ctx, site)
}

// checkSite finds what would stop a project from being reached, without connecting.
func (s *Service) checkSite(ctx context.Context, site project.Project) error {
	if strings.TrimSpace(site.BasePath) == "" {
		_, err := s.Servers.Site(ctx, s.Catalog, site)
		return err
	}
	if site.ServerID == "" {
		return nil
	}
	record, err := s.Catalog.Server(ctx, site.ServerID)
	if err != nil {
		return err
	}
	return s.Servers.Check(record)
}

func splitRemote(typed string) (id, path string, isRemote bool) {
	id, path, _ = strings.Cut(typed, ":")
	isLocal := id == "" || path == "" || strings.HasPrefix(typed, "~") ||
		strings.ContainsAny(id, "/"+string(filepath.Separator)) || filepath.VolumeName(typed) != ""
	return id, path, !isLocal
}

func direction(from, to place) string {
	switch {
	case from.isPlain():
		return "push"
	case to.isPlain():
		return "pull"
	}
	return "server-to-server"
}

// reach returns a place's side, and its path as that side takes it.
func (s *Service) reach(ctx context.Context, at place, compress bool) (side, string, error) {
	switch {
	case at.isPlain():
		return s.Copier.here(), at.path, nil
	case at.site == nil:
		host, err := s.Servers.Connect(ctx, *at.server)
		return s.Copier.onServer(host, compress), at.path, err
	}
	site, err := s.Servers.Site(ctx, s.Catalog, *at.site)
	reached, full := s.Copier.onServer(site.Host, compress), at.path
	if !path.IsAbs(full) && full != "~" && !strings.HasPrefix(full, "~/") {
		full = site.Base + "/" + full
	}
	if strings.HasPrefix(path.Clean(full)+"/", strings.TrimSuffix(site.Base, "/")+"/") {
		reached.findOwner = remote.FindOwner(site.Base, at.site.RunAs)
	}
	return reached, full, err
}
