package transfer

import (
	"context"
	"errors"
	"path/filepath"

	"homeboy/ports"
)

// spooled is a server that is also the source. It may allow a connection one
// session at a time, so the archive waits in a file here between the two.
type spooled struct {
	serverSide
	files ports.Files
}

// takingTurns returns the destination, spooled if it shares the source's connection.
func (c *Copier) takingTurns(from, to side) side {
	source, _ := from.(serverSide)
	destination, isServer := to.(serverSide)
	if _, isLocal := destination.host.(ports.LocalHost); !isServer || isLocal || source.host != destination.host {
		return to
	}
	return spooled{serverSide: destination, files: c.Files}
}

func (s spooled) receive(ctx context.Context, target string, fill func(emit) error) (err error) {
	dir, err := s.files.TempDir()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.files.RemoveAll(dir)) }()
	name := filepath.Join(dir, "copy.tar")
	written, err := s.files.Create(name)
	if err != nil {
		return err
	}
	if err := errors.Join(s.pack(written, fill), written.Close()); err != nil {
		return err
	}
	archive, err := s.files.Open(name)
	if err != nil {
		return err
	}
	defer archive.Close()
	return s.deliver(ctx, target, archive)
}
