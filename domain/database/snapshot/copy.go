package snapshot

import (
	"context"
	"io"
	"slices"

	"homeboy/domain/fault"
	"homeboy/domain/transfer"
)

// CopyRequest names two projects.
type CopyRequest struct {
	From, To string
	// Pairs are replaced besides the address and the path, and win over those.
	Pairs           []Pair
	DryRun, Uploads bool
	Consent
}

// Pair is a text and what it becomes.
type Pair struct {
	Old string `json:"old"`
	New string `json:"new"`
}

// Copied describes a copy that was made or only planned.
type Copied struct {
	From string `json:"from"`
	Replaced
	DryRun bool   `json:"dry_run"`
	Pairs  []Pair `json:"pairs"`
	// Replacements counts them by the destination's table.
	Replacements map[string]int    `json:"replacements"`
	Uploads      *transfer.Outcome `json:"uploads,omitempty"`
}

// Copy replaces a project's tables with another's, which take its address, path and prefix.
func (s *Service) Copy(ctx context.Context, request CopyRequest) (Copied, error) {
	if slices.ContainsFunc(request.Pairs, func(pair Pair) bool { return pair.Old == "" }) {
		return Copied{}, fault.Invalid("replace", "the old text of --replace is empty")
	}
	source, err := s.Catalog.Project(ctx, request.From)
	if err != nil {
		return Copied{}, err
	}
	destination, err := s.Catalog.Project(ctx, request.To)
	if err != nil {
		return Copied{}, err
	}
	if err := request.checkUnprotected(destination); err != nil && !request.DryRun {
		return Copied{}, err
	} else if err != nil {
		s.Reporter.Warn(destination.ID + " is protected, so the copy itself needs --overwrite-protected")
	}
	from, err := s.open(ctx, source)
	if err != nil {
		return Copied{}, err
	}
	defer from.Close()
	to, err := s.open(ctx, destination)
	if err != nil {
		return Copied{}, err
	}
	defer to.Close()
	journey, err := s.planMove(ctx, request, from, to)
	if err != nil {
		return Copied{}, err
	}
	from.Close()
	return s.carryOut(ctx, request, journey)
}

func (s *Service) carryOut(ctx context.Context, request CopyRequest, m *move) (copied Copied, err error) {
	copied = Copied{From: m.from.project.ID, DryRun: request.DryRun, Pairs: m.pairs}
	fill := func(ctx context.Context, onto *stage, statements io.Writer) error {
		meter := s.Meters.Meter("copying "+copied.From, m.from.size)
		defer meter.Close()
		return s.stream(ctx, m.from, func(dump io.Reader) (err error) {
			copied.Replacements, err = m.rewrite(onto, statements, io.TeeReader(dump, metered{meter}))
			return err
		})
	}
	if request.DryRun {
		copied.Replaced, err = s.rehearse(ctx, m.to, fill)
	} else if err = s.confirm(ctx, request.Consent, m.to, copied.From); err == nil {
		if copied.Replaced, err = s.replace(ctx, m.to, replacement{occasion: "copy", fill: fill}); err == nil {
			s.flushCache(ctx, m.to, m.there.Home)
		}
	}
	if err == nil && request.Uploads {
		s.sendUploads(ctx, m.from, m.to, &copied)
	}
	return copied, err
}

// rehearse reads the whole source, and loads none of it.
func (s *Service) rehearse(ctx context.Context, to *site, fill func(context.Context, *stage, io.Writer) error) (Replaced, error) {
	planned := Replaced{ProjectID: to.project.ID, Database: to.Name}
	next, err := newStage(to)
	if err != nil {
		return planned, err
	}
	to.Close()
	if err := fill(ctx, next, io.Discard); err != nil {
		return planned, err
	}
	s.passOnWarnings(next)
	planned.Tables, planned.RemovedTables, err = next.sort()
	return planned, err
}
