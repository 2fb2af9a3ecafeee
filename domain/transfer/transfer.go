package transfer

import (
	"context"
	"path/filepath"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/server"
)

// Service copies between places as users type them.
type Service struct {
	Catalog *catalog.Catalog
	Servers *remote.Servers
	Copier  *Copier
}

// Request names two places, each a local path or SERVER:PATH.
type Request struct {
	Source, Destination         string
	Recursive, Compress, DryRun bool
	Excludes                    []string
}

// Outcome reports a copy that was made, failed, or only planned.
type Outcome struct {
	Source      string `json:"source"`
	Destination string `json:"destination"`
	Direction   string `json:"direction"`
	Method      string `json:"method"`
	Recursive   bool   `json:"recursive"`
	Compress    bool   `json:"compress"`
	DryRun      bool   `json:"dry_run"`
	Success     bool   `json:"success"`
	Error       string `json:"error,omitempty"`
}

// place is a path, on this machine if server is nil.
type place struct {
	server *server.Server
	path   string
}

// Transfer returns an error if the copy could not start or was interrupted. Any
// other failure is in the outcome. A dry run connects to nothing.
func (s *Service) Transfer(ctx context.Context, request Request) (Outcome, error) {
	skip, err := parseExcludes(request.Excludes)
	if err != nil {
		return Outcome{}, err
	}
	from, to, err := s.places(ctx, request)
	if err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{
		Source: request.Source, Destination: request.Destination, Direction: direction(from, to), Method: "tar",
		Recursive: request.Recursive, Compress: request.Compress, DryRun: request.DryRun, Success: true,
	}
	if request.DryRun {
		return outcome, nil
	}
	j := job{
		source: from.path, destination: to.path, skip: skip,
		folders: request.Recursive || from.server == nil || strings.HasSuffix(from.path, "/"),
	}
	if j.from, err = s.reach(ctx, from, request.Compress); err != nil {
		return Outcome{}, err
	}
	if j.to, err = s.reach(ctx, to, request.Compress); err != nil {
		return Outcome{}, err
	}
	j.to = s.Copier.takingTurns(j.from, j.to)
	if _, err = s.Copier.copy(ctx, j); fault.Is(err, fault.Interrupted) {
		return Outcome{}, err
	} else if err != nil {
		outcome.Success, outcome.Error = false, err.Error()
	}
	return outcome, nil
}

func (s *Service) places(ctx context.Context, request Request) (from, to place, err error) {
	if from, err = s.place(ctx, "source", request.Source); err != nil {
		return from, to, err
	}
	if to, err = s.place(ctx, "destination", request.Destination); err != nil || from.server != nil {
		return from, to, err
	}
	if to.server == nil {
		return from, to, fault.Invalid("destination", "both %s and %s are on this machine", from.path, to.path).
			Hint("Write one of them as SERVER:PATH, such as web:/var/www or web:~.")
	}
	source, err := s.Copier.here().look(ctx, from.path)
	if err != nil {
		return from, to, fault.Invalid("source", "cannot read the source: %v", err)
	}
	if source.kind == absent {
		return from, to, fault.Invalid("source", "%s does not exist", source.path).Hint("A path on a server is written SERVER:PATH.")
	}
	return from, to, nil
}

func (s *Service) place(ctx context.Context, field, typed string) (place, error) {
	if typed == "" {
		return place{}, fault.Invalid(field, "the %s is empty", field).Hint("Give a local path or SERVER:PATH.")
	}
	id, path, isRemote := splitRemote(typed)
	if !isRemote {
		return place{path: typed}, nil
	}
	record, err := s.Catalog.Server(ctx, id)
	if err != nil {
		return place{}, err
	}
	return place{server: &record, path: path}, s.Servers.Check(record)
}

func splitRemote(typed string) (serverID, path string, isRemote bool) {
	serverID, path, _ = strings.Cut(typed, ":")
	isLocal := serverID == "" || path == "" || strings.HasPrefix(typed, "~") ||
		strings.ContainsAny(serverID, "/"+string(filepath.Separator)) || filepath.VolumeName(typed) != ""
	return serverID, path, !isLocal
}

func direction(from, to place) string {
	switch {
	case from.server == nil:
		return "push"
	case to.server == nil:
		return "pull"
	}
	return "server-to-server"
}

func (s *Service) reach(ctx context.Context, at place, compress bool) (side, error) {
	if at.server == nil {
		return s.Copier.here(), nil
	}
	host, err := s.Servers.Connect(ctx, *at.server)
	return s.Copier.onServer(host, compress), err
}
