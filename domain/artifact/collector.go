package artifact

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// collector gathers entries, and hashes their contents on the way to a spool.
type collector struct {
	stopped func() error
	spool   *bufio.Writer
	written int64
	buffer  []byte
	// entries is keyed by path. A later entry replaces an earlier one, as in tar.
	entries map[string]Entry
	// packed is true if they come from an archive.
	packed bool
	// scope spares the walk of a folder what will not ship.
	scope matcher
}

func newCollector(ctx context.Context, spool io.Writer) *collector {
	const bufferSize = 256 << 10
	return &collector{
		stopped: ctx.Err, spool: bufio.NewWriterSize(spool, bufferSize),
		buffer: make([]byte, bufferSize), entries: map[string]Entry{},
	}
}

// Write spools contents, up to the limit.
func (c *collector) Write(data []byte) (int, error) {
	if c.written += int64(len(data)); c.written > maxBytes {
		return 0, errTooBig()
	}
	if err := c.stopped(); err != nil {
		return 0, err
	}
	return c.spool.Write(data)
}

func (c *collector) addFile(name string, mode fs.FileMode, content io.Reader) error {
	entry, err := c.keep(content)
	if err != nil {
		return fmt.Errorf("%q: %w", name, err)
	}
	entry.Path, entry.Mode = name, mode
	return c.add(entry)
}

// keep spools a content, and describes it as a file with no name yet.
func (c *collector) keep(content io.Reader) (Entry, error) {
	hash, offset := sha256.New(), c.written
	size, err := io.CopyBuffer(io.MultiWriter(c, hash), struct{ io.Reader }{content}, c.buffer)
	return Entry{Size: size, Hash: hex.EncodeToString(hash.Sum(nil)), offset: offset}, err
}

func (c *collector) add(entry Entry) error {
	switch name := entry.Path; {
	case len(c.entries) >= maxEntries:
		return fmt.Errorf("it has more than %d entries", maxEntries)
	case len(name) > maxPathLength:
		return fmt.Errorf("a path in it is longer than %d bytes", maxPathLength)
	case strings.ContainsRune(name+entry.LinkText, 0):
		return fmt.Errorf("%q has a NUL byte in its name", name)
	case path.IsAbs(name) || slices.Contains(strings.Split(name, "/"), ".."):
		return fmt.Errorf("the entry %q leaves the tree", name)
	}
	// The owner must be able to hash every file, and to replace every folder.
	entry.Mode = entry.Mode.Perm() | 0o400
	if entry.Kind == Folder {
		entry.Mode |= 0o700
	}
	if entry.Path = path.Clean(entry.Path); entry.Path != "." {
		c.entries[entry.Path] = entry
	} else if entry.Kind != Folder {
		return errors.New("an entry has no name")
	}
	return nil
}

func errTooBig() error { return fmt.Errorf("it unpacks to more than %d GiB", maxBytes>>30) }
