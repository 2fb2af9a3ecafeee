package localfs

import (
	"io/fs"
	"os"

	"homeboy/ports"
)

var _ ports.TreeFiles = (*Files)(nil)

// Chmod sets a mode as given.
func (*Files) Chmod(path string, mode fs.FileMode) error { return os.Chmod(path, mode) }

// Remove deletes a file, a link or an empty folder.
func (*Files) Remove(path string) error { return os.Remove(path) }
