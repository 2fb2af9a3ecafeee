package ports

import "context"

// GitDeepener fetches from origin the history that a shallow clone lacks. It
// moves no branch and changes no file. Its env is laid over git's environment.
type GitDeepener interface {
	// Deepen fetches commits with depth generations of ancestors, or all for zero.
	Deepen(ctx context.Context, dir string, env []string, depth int, commits ...string) error
	// Complete fetches the whole history, and the tags.
	Complete(ctx context.Context, dir string, env []string) error
}
