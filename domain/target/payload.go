package target

import (
	"archive/tar"
	"bufio"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/klauspost/compress/gzip"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Cargo is an artifact on its way to many hosts. Each distinct payload is
// compressed once, on disk, however many hosts need it. The caller closes it.
type Cargo struct {
	*artifact.Artifact

	files    ports.Files
	mutex    sync.Mutex
	payloads map[[sha256.Size]byte]func() (payload, error)
	cleanups []func() error
}

// NewCargo takes charge of an artifact.
func NewCargo(files ports.Files, shipped *artifact.Artifact) *Cargo {
	return &Cargo{Artifact: shipped, files: files, payloads: map[[sha256.Size]byte]func() (payload, error){}}
}

// Close removes the artifact's snapshot and the payloads.
func (c *Cargo) Close() error {
	problems := []error{c.Artifact.Close()}
	for _, cleanup := range slices.Backward(c.cleanups) {
		problems = append(problems, cleanup())
	}
	return errors.Join(problems...)
}

// payload is a gzipped tar that the server unpacks in its work folder.
type payload struct {
	file ports.File
	size int64
}

func (p payload) content() io.Reader { return io.NewSectionReader(p.file, 0, p.size) }

// route says how one entry of the artifact reaches the stage.
type route byte

const (
	bySending route = iota
	byCopying
	notAtAll
)

// packing is a payload's plan.
type packing struct {
	// prefix goes before each entry's path.
	prefix string
	// routes has one element for each entry of the artifact.
	routes []route
}

// plan sends only what the host lacks.
func (c *Cargo) plan(prefix string, live listing) packing {
	plan := packing{prefix: prefix, routes: make([]route, len(c.Entries))}
	for i, entry := range c.Entries {
		switch {
		case within(live.owned, entry.Path):
			plan.routes[i] = notAtAll
		case entry.Kind == artifact.File && live.items[entry.Path].content == entry.Hash && tarTakes(entry.Path):
			plan.routes[i] = byCopying
		}
	}
	return plan
}

// tarTakes reports whether every tar takes a name as it is written. GNU's reads
// escapes in its arguments.
func tarTakes(name string) bool { return !strings.Contains(name, `\`) }

// usualMode is the commonest mode among the files to copy.
func (c *Cargo) usualMode(plan packing) fs.FileMode {
	usual, tally := fs.FileMode(0o644), map[fs.FileMode]int{}
	for i, entry := range c.Entries {
		if plan.routes[i] == byCopying {
			if tally[entry.Mode]++; tally[entry.Mode] > tally[usual] {
				usual = entry.Mode
			}
		}
	}
	return usual
}

func (c *Cargo) pack(ctx context.Context, plan packing) (payload, error) {
	identity := []byte(plan.prefix + "\x00")
	for _, route := range plan.routes {
		identity = append(identity, byte(route))
	}
	key := sha256.Sum256(identity)
	c.mutex.Lock()
	if c.payloads[key] == nil {
		c.payloads[key] = sync.OnceValues(func() (payload, error) { return c.spool(ctx, plan) })
	}
	packed := c.payloads[key]
	c.mutex.Unlock()
	result, err := packed()
	if err != nil && ctx.Err() == nil {
		return result, fault.IO("pack the upload", err)
	}
	return result, err
}

func (c *Cargo) spool(ctx context.Context, plan packing) (payload, error) {
	scratch, err := c.files.TempDir()
	if err != nil {
		return payload{}, err
	}
	c.onClose(func() error { return c.files.RemoveAll(scratch) })
	name := filepath.Join(scratch, "payload.tar.gz")
	out, err := c.files.Create(name)
	if err != nil {
		return payload{}, err
	}
	if err := errors.Join(c.write(ctx, out, plan), out.Close()); err != nil {
		return payload{}, err
	}
	file, err := c.files.Open(name)
	if err != nil {
		return payload{}, err
	}
	c.onClose(file.Close)
	info, err := file.Stat()
	if err != nil {
		return payload{}, err
	}
	return payload{file, info.Size()}, nil
}

func (c *Cargo) onClose(cleanup func() error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.cleanups = append(c.cleanups, cleanup)
}

func (c *Cargo) write(ctx context.Context, out io.Writer, plan packing) error {
	buffered := bufio.NewWriterSize(out, 256<<10)
	compressed, err := gzip.NewWriterLevel(buffered, c.compressionLevel(plan))
	if err != nil {
		return err
	}
	archive := tar.NewWriter(compressed)
	// The folders above the entries come first, so that they get everyday modes.
	above, _ := path.Split(plan.prefix)
	for _, folder := range slices.Compact([]string{above[:strings.Index(above, "/")+1], above}) {
		err = errors.Join(err, archive.WriteHeader(header(folder, artifact.Entry{Kind: artifact.Folder, Mode: 0o755})))
	}
	return errors.Join(err, c.writeEntries(ctx, archive, plan), c.writeLists(archive, plan),
		archive.Close(), compressed.Close(), buffered.Flush())
}

// compressionLevel trades time here for time on the link. A payload is packed
// once and sent to every host, so a small one is worth squeezing.
func (c *Cargo) compressionLevel(plan packing) int {
	var size int64
	for i, entry := range c.Entries {
		if plan.routes[i] == bySending {
			size += entry.Size
		}
	}
	if size > 128<<20 {
		return 3
	}
	return 7
}

func (c *Cargo) writeEntries(ctx context.Context, archive *tar.Writer, plan packing) error {
	buffer := make([]byte, 128<<10)
	for i, entry := range c.Entries {
		if plan.routes[i] != bySending {
			continue
		}
		if err := errors.Join(ctx.Err(), archive.WriteHeader(header(plan.prefix+entry.Path, entry))); err != nil {
			return err
		}
		if _, err := io.CopyBuffer(archive, c.Content(entry), buffer); err != nil {
			return err
		}
	}
	return nil
}

// writeLists adds the files that reuse, in stage.sh, reads.
func (c *Cargo) writeLists(archive *tar.Writer, plan packing) error {
	usual, lists := c.usualMode(plan), map[string][]byte{}
	if !slices.Contains(plan.routes, byCopying) {
		return nil
	}
	for i, entry := range c.Entries {
		if plan.routes[i] == byCopying {
			lists["reuse"] = fmt.Appendf(lists["reuse"], "./%s\x00", entry.Path)
		}
		if entry.Kind == artifact.File && plan.routes[i] != notAtAll && entry.Mode != usual {
			name := "mode." + octal(entry.Mode)
			lists[name] = fmt.Appendf(lists[name], "./%s\x00", entry.Path)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(lists)) {
		if err := archive.WriteHeader(header(name, artifact.Entry{Mode: 0o600, Size: int64(len(lists[name]))})); err != nil {
			return err
		}
		if _, err := archive.Write(lists[name]); err != nil {
			return err
		}
	}
	return nil
}

// header carries no time or owner: files get the server's time, which is what
// tells PHP's opcache that they have changed.
func header(name string, entry artifact.Entry) *tar.Header {
	kinds := map[artifact.Kind]byte{artifact.File: tar.TypeReg, artifact.Folder: tar.TypeDir, artifact.Link: tar.TypeSymlink}
	return &tar.Header{
		Typeflag: kinds[entry.Kind], Name: name, Linkname: entry.LinkText, Size: entry.Size,
		Mode: int64(entry.Mode), ModTime: time.Unix(0, 0), Format: tar.FormatGNU,
	}
}

func octal(mode fs.FileMode) string { return fmt.Sprintf("%03o", uint32(mode)) }
