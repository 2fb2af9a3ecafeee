package ports

import (
	"context"
	"time"
)

// GitHubPullRequests reaches pull requests, on the terms of GitHub.
type GitHubPullRequests interface {
	Comments(repository GitHubRepository, number int) GitHubComments
}

// GitHubComments is the conversation of one pull request.
type GitHubComments interface {
	// Account returns the token's login, or "" for a token that cannot name it.
	Account(ctx context.Context) (string, error)
	// List returns every comment, oldest first.
	List(ctx context.Context) ([]GitHubComment, error)
	// Create adds a comment. It may return ErrUnsettled.
	Create(ctx context.Context, body string) error
	// Update returns ErrUnsettled if the comment has gone.
	Update(ctx context.Context, id int64, body string) error
	// Delete succeeds if the comment is already gone.
	Delete(ctx context.Context, id int64) error
}

// GitHubComment is a comment as GitHub holds it.
type GitHubComment struct {
	ID           int64
	Author, Body string
	ByBot        bool
	Updated      time.Time
}
