package ports

import "io/fs"

// TreeFiles adds to Files what it takes to put a tree back exactly as it was.
type TreeFiles interface {
	Files
	// Chmod sets a mode as given, whatever the umask.
	Chmod(path string, mode fs.FileMode) error
	// Remove deletes a file, a link or an empty folder, and never a tree.
	Remove(path string) error
}
