// Package artifact opens what a build made, checks it, and lists every path
// with its mode and SHA-256, before any server is touched.
package artifact

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// Limits on an artifact, far above real use, so that an archive bomb is refused.
const (
	maxEntries    = 1_000_000
	maxBytes      = 32 << 30
	maxPathLength = 4000
)

// Form says how an artifact is installed.
type Form int

// The forms of artifact.
const (
	// Tree becomes the whole target.
	Tree Form = iota
	// SingleFile replaces one file in the target.
	SingleFile
	// Upload is one file that a command on the server unpacks or installs.
	Upload
)

// Kind is the type of an entry.
type Kind int

// The kinds of entry.
const (
	File Kind = iota
	Folder
	Link
)

// Entry is one path of an artifact.
type Entry struct {
	// Path is relative, with forward slashes.
	Path string
	Kind Kind
	// Mode holds permission bits only.
	Mode fs.FileMode
	Size int64
	// Hash is a file's SHA-256, in hexadecimal.
	Hash string
	// LinkText is where a link points.
	LinkText string
	offset   int64
}

// Artifact is a snapshot of a build's output: later builds cannot change it.
type Artifact struct {
	// Path is where the build left it.
	Path string
	Form Form
	// Entries is sorted by path, and includes every parent folder.
	Entries []Entry
	// Unpacked is what an Upload holds, if it is an archive that Homeboy can read.
	Unpacked *Artifact
	// Opened lists the paths made readable that may have been closed on purpose.
	Opened []string

	// leftOut lists the files and links that the scope removed from Entries.
	leftOut  []string
	contents ports.File
	discard  func() error
}

// Find returns the entry at a path.
func (a *Artifact) Find(path string) (Entry, bool) { return find(a.Entries, path) }

// Nearest returns the longest tail of a checkout's path that is a file or link in
// the artifact: for dist/shop.php, that path or else shop.php.
func (a *Artifact) Nearest(path string) (string, bool) { return a.nearestUnder("", path) }

func (a *Artifact) nearestUnder(prefix, path string) (string, bool) {
	for tail := path; tail != ""; _, tail, _ = strings.Cut(tail, "/") {
		if entry, found := a.Find(prefix + tail); found && entry.Kind != Folder {
			return prefix + tail, true
		}
	}
	return "", false
}

// Content reads one of the artifact's files.
func (a *Artifact) Content(entry Entry) io.Reader {
	return io.NewSectionReader(a.contents, entry.offset, entry.Size)
}

// Text returns the start of a file, or "" if the artifact has no such file.
func (a *Artifact) Text(path string, limit int64) (string, error) {
	entry, _ := a.Find(path)
	content, err := io.ReadAll(io.LimitReader(a.Content(entry), limit))
	return string(content), err
}

// Close removes the snapshot.
func (a *Artifact) Close() error {
	err := errors.Join(a.contents.Close(), a.discard())
	if a.Unpacked != nil {
		return errors.Join(err, a.Unpacked.Close())
	}
	return err
}

// Inside returns the files that the artifact is expected to put live: those of
// the archive for an Upload that is one, and else its own.
func (a *Artifact) Inside() *Artifact { return cmp.Or(a.Unpacked, a) }

func find(entries []Entry, path string) (Entry, bool) {
	at, found := slices.BinarySearchFunc(entries, path, func(entry Entry, path string) int {
		return strings.Compare(entry.Path, path)
	})
	if !found {
		return Entry{}, false
	}
	return entries[at], true
}

func refuse(path string, cause error) error {
	return fault.New(fault.DeployBadArtifact, "the artifact %s cannot ship: %w", path, cause).
		With(fault.Details{"path": path}).
		Hint("Nothing was uploaded. Check what the build makes, and the component's build_artifact.")
}
