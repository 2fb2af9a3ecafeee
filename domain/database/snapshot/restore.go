package snapshot

import (
	"bufio"
	"context"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"

	"homeboy/domain/database/wordpress"
	"homeboy/domain/fault"
)

// Restored describes a restore.
type Restored struct {
	File string `json:"file"`
	Replaced
}

// Restore replaces a project's tables with those in a dump, which may be gzipped.
func (s *Service) Restore(ctx context.Context, projectRef, path string, consent Consent) (Restored, error) {
	of, err := s.Catalog.Project(ctx, projectRef)
	if err != nil {
		return Restored{}, err
	}
	if err := consent.checkUnprotected(of); err != nil {
		return Restored{}, err
	}
	path = s.Station.Abs(path)
	info, err := s.Files.Stat(path)
	if err != nil || info.IsDir() {
		return Restored{}, fault.Invalid("file", "there is no dump to read at %s", path).Hint("Name a .sql or .sql.gz file on this machine.")
	}
	to, err := s.open(ctx, of)
	if err != nil {
		return Restored{}, err
	}
	defer to.Close()
	if err := s.confirm(ctx, consent, to, path); err != nil {
		return Restored{}, err
	}
	fill := func(_ context.Context, onto *stage, statements io.Writer) error {
		return s.readDump(path, info.Size(), onto, statements)
	}
	done, err := s.replace(ctx, to, replacement{occasion: "restore", file: path, fill: fill})
	if err != nil {
		return Restored{}, err
	}
	place, _ := to.place("") // The restore stands without its address.
	if host := wordpress.Bare(of.Domain); host != "" && place.Stored != "" && !strings.Contains(place.Home, host) {
		s.Reporter.Warn("the dump gives " + of.ID + " the address " + place.Home + ", and not " + of.Domain + "; `homeboy db copy` replaces addresses")
	}
	s.flushCache(ctx, to, place.Home)
	return Restored{File: path, Replaced: done}, nil
}

func (s *Service) readDump(path string, size int64, onto *stage, statements io.Writer) error {
	file, err := s.Files.Open(path)
	if err != nil {
		return fault.IO("read "+path, err)
	}
	defer file.Close()
	meter := s.Meters.Meter("loading "+onto.site.project.ID, func() int64 { return size })
	defer meter.Close()
	dump := bufio.NewReader(io.TeeReader(file, metered{meter}))
	if start, _ := dump.Peek(2); string(start) == "\x1f\x8b" {
		var unpacked io.Reader
		if unpacked, err = gzip.NewReader(dump); err == nil {
			dump = bufio.NewReader(unpacked)
		}
	}
	if err == nil {
		start, _ := dump.Peek(len(heading)) // The next read meets the same error.
		onto.complete = strings.HasPrefix(string(start), heading)
		err = onto.take(statements, dump, nil, func(name string) string { return name })
	}
	if err != nil {
		return fault.Invalid("file", "%s cannot be loaded: %w", path, err).Hint("Fetch or make the dump again.")
	}
	return nil
}
