package ports

import (
	"io"
	"io/fs"
	"time"
)

// TreeBuilder makes the files of a copy on this machine, with exact modes. Each
// call fails if its path exists, even as a link, and makes no parent folder.
type TreeBuilder interface {
	NewFolder(path string, mode fs.FileMode) error
	// NewFile streams content into a file, and dates it.
	NewFile(path string, mode fs.FileMode, modified time.Time, content io.Reader) error
}

// Inheritor is a TreeBuilder that can prepare a file to replace another.
type Inheritor interface {
	// Inherit gives the file at path the mode of old, which comes from Lstat, and
	// its owner and group where this user may. Set-id bits pass only with both.
	Inherit(path string, old fs.FileInfo) error
}

// Meters shows how far a stream of bytes has come.
type Meters interface {
	// Meter starts a progress bar if a person is watching. Only then does it call
	// total, which may be slow, and returns 0 if it cannot tell.
	Meter(label string, total func() int64) Meter
}

// Meter is one progress bar.
type Meter interface {
	Add(bytes int)
	// Close takes the bar away, to make room for the result.
	Close()
}
