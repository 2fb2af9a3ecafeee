package ports

import "context"

// GitHubLatest tells which release of a repository is the current one.
type GitHubLatest interface {
	// Latest never returns a draft or a prerelease. With no release, GitHub answers 404.
	Latest(ctx context.Context) (GitHubRelease, error)
}

// GitHubListing lists the releases of a repository.
type GitHubListing interface {
	// All includes drafts, if the token may push.
	All(ctx context.Context) ([]GitHubRelease, error)
}
