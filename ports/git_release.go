package ports

import "context"

// GitReleases is what a release needs beyond GitActions, on the same terms.
type GitReleases interface {
	// TagCommit makes an annotated tag of any commit.
	TagCommit(ctx context.Context, dir, name, message, commit string) (GitOutput, error)
	// PushAtomically is Push, but no tag lands if the branch is refused. A remote
	// that cannot promise that gets the branch first, and then the tags.
	PushAtomically(ctx context.Context, dir string, options GitPush) (GitOutput, error)
	// Contains reports whether commit is tip or one of its ancestors. An unknown commit is neither.
	Contains(ctx context.Context, dir, tip, commit string) (bool, error)
}
