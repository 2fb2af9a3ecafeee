package ports

import "context"

// GitPublisher is the git that publishing needs. A failure of git is a *GitError.
type GitPublisher interface {
	// PushURL returns the URL of the remote that dir's branch tracks, else of
	// origin, else of the only remote. It is "" if there is none.
	PushURL(ctx context.Context, dir string) (string, error)
	// Checkout clones the newest commit of a repository, which may have none, to a new folder.
	Checkout(ctx context.Context, url, dir string) error
	// Deliver commits all that changed in a clone, as the author whom authorDir's
	// repository names, and pushes it. With no change it does nothing.
	Deliver(ctx context.Context, clone, authorDir, message string) (changed bool, err error)
}

// GitPushTrial finds out beforehand whether a push would be let in.
type GitPushTrial interface {
	// TryPush fails if the repository at url would refuse a push from its clone. It
	// sends nothing, so the hooks and branch rules of a server have no say.
	TryPush(ctx context.Context, url, clone string) error
}
