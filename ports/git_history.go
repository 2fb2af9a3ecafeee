package ports

import "context"

// GitHistory tells when a file changed.
type GitHistory interface {
	// FileHistory lists the commits that changed a path relative to dir, newest
	// first, from a revision back. It is empty if the revision names no commit.
	FileHistory(ctx context.Context, dir, revision, path string) ([]string, error)
}
