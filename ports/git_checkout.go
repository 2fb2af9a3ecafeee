package ports

import "context"

// GitCheckout tells where a folder lies in its repository, and what is checked out there.
type GitCheckout interface {
	// Prefix gives the path from the root to dir, with a final slash unless it is empty.
	Prefix(ctx context.Context, dir string) (string, error)
	// Resolve gives the commit that a revision names, or ErrUnknownRevision.
	Resolve(ctx context.Context, dir, revision string) (string, error)
	// Parents gives those that a commit records, even if a shallow clone lacks them.
	Parents(ctx context.Context, dir, commit string) ([]string, error)
	// Contains reports whether commit is tip or one of its ancestors. An unknown commit is neither.
	Contains(ctx context.Context, dir, tip, commit string) (bool, error)
}
