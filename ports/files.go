package ports

import (
	"context"
	"errors"
	"io"
	"io/fs"
)

// Files is this machine's filesystem. Paths are absolute, and errors match
// those of io/fs, such as fs.ErrNotExist.
type Files interface {
	FileReader
	FileWriter
}

// FileReader looks at files and changes nothing.
type FileReader interface {
	// ReadFile returns a whole file, or ErrTooLarge if it exceeds limit bytes.
	ReadFile(path string, limit int64) ([]byte, error)
	// Open is for files too big to hold in memory.
	Open(path string) (File, error)
	// Stat follows links.
	Stat(path string) (fs.FileInfo, error)
	// Lstat describes a link itself.
	Lstat(path string) (fs.FileInfo, error)
	// ReadDir returns a folder's entries, sorted by name.
	ReadDir(path string) ([]fs.DirEntry, error)
	// Readlink returns the text of a link.
	Readlink(path string) (string, error)
	// RealPath resolves every link in a path.
	RealPath(path string) (string, error)
}

// FileWriter changes files. Whatever it creates gets its missing parent folders.
type FileWriter interface {
	// WriteFile replaces a file atomically, through a link if path is one.
	// An existing file keeps its mode; a new one gets mode.
	WriteFile(path string, data []byte, mode fs.FileMode) error
	// Create opens a new private file for streaming. It fails if path exists.
	Create(path string) (io.WriteCloser, error)
	MakeDir(path string) error
	Symlink(text, path string) error
	Rename(from, to string) error
	// RemoveAll deletes a file, link or tree. An absent one is not an error.
	RemoveAll(path string) error
	// TempDir makes a fresh private folder, which the caller removes.
	TempDir() (string, error)
	// Lock waits until no other process or goroutine holds the lock for path,
	// which need not exist. Nothing is written beside path.
	Lock(ctx context.Context, path string) (unlock func(), err error)
}

// File is an open file.
type File interface {
	fs.File
	io.ReaderAt
}

// ErrTooLarge means that a file is bigger than its reader allows.
var ErrTooLarge = errors.New("file is too large")
