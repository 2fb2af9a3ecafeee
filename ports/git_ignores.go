package ports

import "context"

// GitIgnores tells which paths git leaves out of a working tree.
type GitIgnores interface {
	// IgnoredPaths lists the untracked paths under dir that git ignores, relative
	// to dir. A folder that is ignored whole is one entry, with no closing slash.
	// Repositories inside dir are not entered. It fails with ErrNotRepository.
	IgnoredPaths(ctx context.Context, dir string) ([]string, error)
}
