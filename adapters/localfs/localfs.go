// Package localfs is this machine's filesystem, behind ports.Files.
package localfs

import (
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"homeboy/ports"
)

// Files implements ports.Files.
type Files struct {
	lockDir, tempDir string
}

var _ ports.Files = (*Files)(nil)

// New returns the filesystem, with the workstation's folders for locks and scratch files.
func New(station ports.Workstation) *Files {
	return &Files{lockDir: filepath.Join(station.CacheDir, "locks"), tempDir: station.Getenv("TMPDIR")}
}

// ReadFile returns a whole file, or ports.ErrTooLarge if it exceeds limit bytes.
func (*Files) ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	tooLarge := &fs.PathError{Op: "read", Path: path, Err: ports.ErrTooLarge}
	if info.Mode().IsRegular() && info.Size() > limit {
		return nil, tooLarge
	}
	// A pipe has no size and a file may grow, so the read is bounded as well.
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := content.ReadFrom(io.LimitReader(file, limit)); err != nil {
		return nil, err
	}
	if int64(content.Len()) == limit {
		if more, _ := file.Read(make([]byte, 1)); more > 0 {
			return nil, tooLarge
		}
	}
	return content.Bytes(), nil
}

// Open opens a file for reading.
func (*Files) Open(path string) (ports.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return file, nil
}

// Stat describes a file, following links.
func (*Files) Stat(path string) (fs.FileInfo, error) { return os.Stat(path) }

// Lstat describes a file or a link itself.
func (*Files) Lstat(path string) (fs.FileInfo, error) { return os.Lstat(path) }

// ReadDir returns a folder's entries, sorted by name.
func (*Files) ReadDir(path string) ([]fs.DirEntry, error) { return os.ReadDir(path) }

// Readlink returns the text of a link.
func (*Files) Readlink(path string) (string, error) { return os.Readlink(path) }

// RealPath resolves every link in a path.
func (*Files) RealPath(path string) (string, error) { return filepath.EvalSymlinks(path) }
