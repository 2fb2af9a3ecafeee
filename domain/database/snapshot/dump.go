package snapshot

import (
	"bytes"
	"context"
	"io"
	"path/filepath"

	"homeboy/domain/database/snapshot/internal/dbshell"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// heading marks a dump as holding all of a project's tables.
const heading = "-- Homeboy dump of a whole project\n"

// Dumped describes a dump.
type Dumped struct {
	ProjectID string   `json:"project_id"`
	Database  string   `json:"database"`
	File      string   `json:"file"`
	Bytes     int64    `json:"bytes"`
	Tables    []string `json:"tables"`
	// OtherSites holds the longer prefixes whose tables were left out.
	OtherSites []string `json:"other_sites,omitempty"`
}

// Dump writes a project's tables to a file, which appears only once it is whole.
// With no path, or that of a folder, it is named for the project and the time.
func (s *Service) Dump(ctx context.Context, projectRef, path string) (Dumped, error) {
	of, err := s.Catalog.Project(ctx, projectRef)
	if err != nil {
		return Dumped{}, err
	}
	if path, err = s.dumpPath(of.ID, path); err != nil {
		return Dumped{}, err
	}
	from, err := s.openToRead(ctx, of)
	if err != nil {
		return Dumped{}, err
	}
	file, err := s.newDraft(ctx, path)
	if err != nil {
		return Dumped{}, err
	}
	defer file.discard()
	meter := s.Meters.Meter("dumping "+of.ID, from.size)
	defer meter.Close()
	if err := s.dumpTo(ctx, from, io.MultiWriter(file, metered{meter})); err != nil {
		return Dumped{}, err
	}
	if err := file.keep(path); err != nil {
		return Dumped{}, err
	}
	info, err := s.Files.Stat(path)
	if err != nil {
		return Dumped{}, fault.IO("read "+path, err)
	}
	return Dumped{ProjectID: of.ID, Database: from.Name, File: path, Bytes: info.Size(), Tables: from.own(), OtherSites: from.neighbours}, nil
}

func (s *Service) dumpPath(id, typed string) (string, error) {
	if typed == "-" {
		return "", fault.Invalid("to", "a dump goes to a file, so that a failed one leaves nothing").Hint("Name one: --to %s.sql.gz", id)
	}
	path := s.Station.Abs(typed)
	info, err := s.Files.Stat(path)
	switch {
	case err == nil && info.IsDir(), err != nil && filepath.Base(typed+"x") == "x":
		return filepath.Join(path, id+"-"+s.Clock().UTC().Format("20060102-150405")+".sql.gz"), nil
	case err == nil && !info.Mode().IsRegular():
		return "", fault.Invalid("to", "%s is not a plain file", path)
	}
	return path, nil
}

// dumpTo writes a whole dump, or fails.
func (s *Service) dumpTo(ctx context.Context, from *site, out io.Writer) error {
	if _, err := io.WriteString(out, heading); err != nil {
		return err
	}
	var end dbshell.Ending
	err := s.stream(ctx, from, func(text io.Reader) error {
		_, err := io.CopyBuffer(io.MultiWriter(out, &end), struct{ io.Reader }{text}, make([]byte, 256<<10))
		return err
	})
	if err == nil && !bytes.Contains(end[max(0, len(end)-100):], []byte("\n-- Dump completed")) {
		return fault.New(fault.RemoteCommandFailed, "the dump of database %q stops short of its end", from.Name).Hint("Try again.")
	}
	return err
}

// metered counts what is written to it.
type metered struct{ ports.Meter }

func (m metered) Write(data []byte) (int, error) {
	m.Add(len(data))
	return len(data), nil
}
