package transfer

import (
	"context"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
)

// Service copies between places as users type them.
type Service struct {
	Catalog *catalog.Catalog
	Servers *remote.Servers
	Copier  *Copier
}

// Request names two places, each a local path, SERVER:PATH or PROJECT:PATH.
type Request struct {
	Source, Destination         string
	Recursive, Compress, DryRun bool
	Excludes                    []string
	// Update sends only the files that differ. It allows a folder, as Recursive does.
	Update bool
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
	Update      bool   `json:"update"`
	// FilesSent and FilesSkipped count files and links. Only Update skips any.
	FilesSent    int `json:"files_sent"`
	FilesSkipped int `json:"files_skipped"`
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
		Recursive: request.Recursive, Compress: request.Compress, DryRun: request.DryRun, Update: request.Update, Success: true,
	}
	if request.DryRun {
		return outcome, nil
	}
	j := job{
		skip: skip, update: request.Update,
		folders: request.Recursive || request.Update || from.isPlain() || strings.HasSuffix(from.path, "/"),
	}
	if j.from, j.source, err = s.reach(ctx, from, request.Compress); err != nil {
		return Outcome{}, err
	}
	if j.to, j.destination, err = s.reach(ctx, to, request.Compress); err != nil {
		return Outcome{}, err
	}
	j.to = s.Copier.takingTurns(j.from, j.to)
	done, err := s.Copier.copy(ctx, j)
	if fault.Is(err, fault.Interrupted) {
		return Outcome{}, err
	} else if err != nil {
		outcome.Success, outcome.Error = false, err.Error()
	}
	outcome.FilesSent, outcome.FilesSkipped = done.sent, done.skipped
	return outcome, nil
}
