package ports

import "context"

// Cloner copies git repositories. A failure of git is a *GitError.
type Cloner interface {
	// Clone makes dir, which must not exist, and returns the short id of its commit.
	Clone(ctx context.Context, url, dir string) (revision string, err error)
	// Origin returns the URL that the repository at the top of dir came from, or "".
	Origin(ctx context.Context, dir string) (string, error)
	// SetOrigin replaces that URL.
	SetOrigin(ctx context.Context, dir, url string) error
	// Departures lists the files in dir that differ from the origin's branch as
	// last fetched, committed or not. Ignored files are left out.
	Departures(ctx context.Context, dir string) ([]string, error)
	// IgnoredAmong returns those paths under dir that its repository ignores.
	// They need not exist, so a folder's must end in a slash.
	IgnoredAmong(ctx context.Context, dir string, paths []string) ([]string, error)
}

// TreeCopier copies files on this machine.
type TreeCopier interface {
	// CopyTree copies a file, link or folder to a path that does not exist, with
	// its modes. Links stay links, and sockets, pipes and devices are left out.
	CopyTree(from, to string) error
}
