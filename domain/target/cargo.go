package target

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"sync"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Cargo is an artifact on its way to many hosts. Each distinct payload is
// compressed once, on disk, however many hosts need it. The caller closes it.
type Cargo struct {
	*artifact.Artifact

	modes Modes
	files ports.Files
	// packing bounds the compressors at work, and so their memory.
	packing  chan struct{}
	mutex    sync.Mutex
	payloads map[[sha256.Size]byte]func() (*io.SectionReader, error)
	cleanups []func() error
}

// NewCargo takes charge of an artifact, and gives its entries their final modes.
func NewCargo(files ports.Files, shipped *artifact.Artifact, modes Modes) *Cargo {
	const compressors = 2
	if inside := shipped.Inside(); inside.Form != artifact.Upload {
		for i, entry := range inside.Entries {
			inside.Entries[i].Mode = modes.apply(entry.Mode, entry.Kind == artifact.Folder)
		}
	}
	return &Cargo{
		Artifact: shipped, modes: modes, files: files, packing: make(chan struct{}, compressors),
		payloads: map[[sha256.Size]byte]func() (*io.SectionReader, error){},
	}
}

// Digest identifies the artifact's files, as a history does.
func (c *Cargo) Digest() string { return listingOf(c.Inside()).contentDigest() }

// Close removes the artifact's snapshot and the payloads.
func (c *Cargo) Close() error {
	problems := []error{c.Artifact.Close()}
	for _, cleanup := range slices.Backward(c.cleanups) {
		problems = append(problems, cleanup())
	}
	return errors.Join(problems...)
}

func (c *Cargo) pack(ctx context.Context, wanted payload) (*io.SectionReader, error) {
	key := wanted.identity()
	c.mutex.Lock()
	if c.payloads[key] == nil {
		c.payloads[key] = sync.OnceValues(func() (*io.SectionReader, error) { return c.spool(ctx, wanted) })
	}
	packed := c.payloads[key]
	c.mutex.Unlock()
	switch content, err := packed(); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fault.IO("pack the upload", err)
	default:
		return io.NewSectionReader(content, 0, content.Size()), nil
	}
}

func (p payload) identity() [sha256.Size]byte {
	return sha256.Sum256(fmt.Appendf(nil, "%q %q %v", p.compression, p.prefix, p.sends))
}

func (c *Cargo) spool(ctx context.Context, wanted payload) (*io.SectionReader, error) {
	c.packing <- struct{}{}
	defer func() { <-c.packing }()
	scratch, err := c.files.TempDir()
	if err != nil {
		return nil, err
	}
	c.onClose(func() error { return c.files.RemoveAll(scratch) })
	name := filepath.Join(scratch, "payload")
	out, err := c.files.Create(name)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(wanted.write(ctx, out, c.Artifact), out.Close()); err != nil {
		return nil, err
	}
	file, err := c.files.Open(name)
	if err != nil {
		return nil, err
	}
	c.onClose(file.Close)
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return io.NewSectionReader(file, 0, info.Size()), nil
}

func (c *Cargo) onClose(cleanup func() error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.cleanups = append(c.cleanups, cleanup)
}
