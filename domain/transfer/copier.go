// Package transfer streams files and folders between this machine and servers.
// Every copy is gathered in a hidden folder at its destination, and takes its
// final names only once it is known to be whole.
package transfer

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// stagePrefix starts the name of the folder in which a copy is gathered.
const stagePrefix = ".homeboy-transfer-"

// bufferSize is how much is read or written at once.
const bufferSize = 128 << 10

// Copier copies between places that are already reached.
type Copier struct {
	Station  ports.Workstation
	Files    ports.Files
	Builder  ports.TreeBuilder
	Meters   ports.Meters
	Reporter ports.Reporter
}

// Download copies a file, or with recursive a folder, from a host to a local
// path as it was typed. If that is a folder, the copy goes inside by name. It
// returns where the copy is. Any error but fault.Interrupted is a failed copy.
func (c *Copier) Download(ctx context.Context, host ports.Host, remotePath, localPath string, recursive bool) (string, error) {
	done, err := c.copy(ctx, job{
		from: c.onServer(host, false), source: remotePath,
		to: c.here(), destination: localPath,
		folders: recursive, nest: true,
	})
	return done.target, err
}

// kind is what a path leads to. The values are those that look.sh prints.
type kind string

const (
	absent  kind = "absent"
	file    kind = "file"
	folder  kind = "folder"
	link    kind = "link"
	special kind = "special"
)

// spot is a path that has been looked at.
type spot struct {
	kind kind
	// path is absolute, and resolved is the same with a last link followed.
	path, resolved string
	name           string
}

// entry is one thing in a copy. Its name is relative, with slashes, and the
// first entry is the source itself, named ".".
type entry struct {
	name     string
	kind     kind
	mode     fs.FileMode
	modified time.Time
	linkText string
	size     int64
	content  io.Reader
}

// emit takes an entry, whose content lasts until it returns.
type emit func(entry) error

// side is this machine or a server.
type side interface {
	surveyor
	look(ctx context.Context, path string) (spot, error)
	inside(folder, name string) string
	// measure estimates the bytes to send, or returns 0.
	measure(ctx context.Context, source spot, skip excludes) int64
	// send emits a source's entries, each folder ahead of what it holds.
	send(ctx context.Context, source spot, skip excludes, to emit) error
	// sendOnly emits the given entries of a source, of which none is a folder.
	sendOnly(ctx context.Context, source spot, wanted []entry, to emit) error
	// receive puts what fill emits at target, unless fill fails.
	receive(ctx context.Context, target string, fill func(emit) error) error
}

type job struct {
	from, to            side
	source, destination string
	skip                excludes
	// folders allows a folder as the source, and nest puts it inside the destination by name.
	folders, nest bool
	// update leaves out what the destination already has.
	update bool
}

// copied says where a copy is, and counts its files and links.
type copied struct {
	target        string
	sent, skipped int
}

func (c *Copier) copy(ctx context.Context, j job) (copied, error) {
	done, err := c.attempt(ctx, j)
	switch {
	case err == nil:
		return done, nil
	case ctx.Err() != nil:
		return copied{}, fault.From(ctx.Err())
	}
	return copied{target: done.target}, err
}

func (c *Copier) attempt(ctx context.Context, j job) (done copied, err error) {
	source, err := j.findSource(ctx)
	if err != nil {
		return done, err
	}
	if source.kind == file && j.skip.match(source.name) {
		c.Reporter.Warn(fmt.Sprintf("%s is excluded, so nothing was copied", source.path))
		return done, nil
	}
	if done.target, err = j.findTarget(ctx, source); err != nil {
		return done, err
	}
	measure := func() int64 { return j.from.measure(ctx, source, j.skip) }
	send := func(to emit) error { return j.from.send(ctx, source, j.skip, to) }
	if j.update {
		lacking, err := j.compare(ctx, source, done.target)
		if done.skipped = lacking.skipped; err != nil || lacking.isEmpty() {
			return done, err
		}
		measure, send = lacking.size, func(to emit) error { return lacking.send(ctx, j.from, source, to) }
	}
	meter := c.Meters.Meter(source.path, measure)
	defer meter.Close()
	gate, buffer := newGate(source.kind, c.Reporter), make([]byte, bufferSize)
	err = j.to.receive(ctx, done.target, func(store emit) error {
		err := send(func(e entry) error {
			if admitted, err := gate.admit(&e); !admitted || ctx.Err() != nil {
				return cmp.Or(err, ctx.Err())
			}
			e.content = &metered{ctx: ctx, content: e.content, meter: meter, buffer: buffer}
			return store(e)
		})
		return cmp.Or(err, gate.finish())
	})
	done.sent = gate.files
	return done, err
}

func (j job) findSource(ctx context.Context) (spot, error) {
	source, err := j.from.look(ctx, j.source)
	switch {
	case err != nil:
		return source, err
	case source.kind == absent:
		return source, fmt.Errorf("%s: no such file or folder", source.path)
	case source.kind == special:
		return source, fmt.Errorf("%s is neither a file nor a folder", source.path)
	case source.kind == folder && !j.folders:
		return source, fmt.Errorf("%s is a folder: add --recursive to copy it", source.path)
	}
	return source, nil
}

func (j job) findTarget(ctx context.Context, source spot) (string, error) {
	destination, err := j.to.look(ctx, j.destination)
	slashed := strings.HasSuffix(j.destination, "/")
	switch {
	case err != nil:
		return "", err
	case destination.kind == special:
		return "", fmt.Errorf("%s is neither a file nor a folder", destination.path)
	case destination.kind == file && (slashed || source.kind == folder):
		return "", fmt.Errorf("%s is a file, where a folder is needed", destination.path)
	case (destination.kind == folder || slashed) && (source.kind == file || j.nest):
		return j.to.inside(destination.resolved, source.name), nil
	}
	return destination.resolved, nil
}

// metered counts a file's bytes as they pass, and stops when the copy is interrupted.
type metered struct {
	ctx     context.Context
	content io.Reader
	meter   ports.Meter
	buffer  []byte
}

func (m *metered) Read(buffer []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.content.Read(buffer)
	m.meter.Add(n)
	return n, err
}

// WriteTo spares io.Copy a new buffer for each small file.
func (m *metered) WriteTo(to io.Writer) (int64, error) {
	return io.CopyBuffer(struct{ io.Writer }{to}, struct{ io.Reader }{m}, m.buffer)
}
