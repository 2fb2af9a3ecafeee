package ports

import "context"

// GitFiles reads what a repository holds. Each method takes a folder inside a
// working tree, as those of Git do, and paths are relative to that folder.
type GitFiles interface {
	// Tracked lists the paths under dir that git knows.
	Tracked(ctx context.Context, dir string) ([]string, error)
	// FileAt returns a file as it was at a commit. It returns fs.ErrNotExist if
	// the repository has no such commit, or the commit no such file.
	FileAt(ctx context.Context, dir, commit, path string) ([]byte, error)
}
