package github

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"homeboy/ports"
)

// Comments implements ports.GitHubPullRequests.
func (c *Client) Comments(repository ports.GitHubRepository, number int) ports.GitHubComments {
	return comments{session{c, repository}, number}
}

// comments implements ports.GitHubComments. To the API, a pull request is an issue.
type comments struct {
	session
	number int
}

type account struct{ Login, Type string }

type comment struct {
	ID      int64
	Body    string
	User    account
	Updated time.Time `json:"updated_at"`
}

type commentEdit struct {
	Body string `json:"body"`
}

func (c comments) Account(ctx context.Context) (string, error) {
	var own account
	err := c.get(ctx, strings.TrimRight(c.repository.APIURL, "/")+"/user", &own)
	failure, refused := errors.AsType[*ports.GitHubError](err)
	if isNotFound(err) || refused && failure.Status == http.StatusForbidden && !failure.RateLimited {
		return "", nil // The tokens of workflows and apps belong to no user.
	}
	return own.Login, err
}

func (c comments) List(ctx context.Context) ([]ports.GitHubComment, error) {
	var all []ports.GitHubComment
	err := list(ctx, c.session, c.url("/issues/%d/comments", c.number), func(listed comment) bool {
		all = append(all, ports.GitHubComment{
			ID: listed.ID, Author: listed.User.Login, Body: listed.Body, ByBot: listed.User.Type == "Bot", Updated: listed.Updated,
		})
		return true
	})
	return all, err
}

func (c comments) Create(ctx context.Context, body string) error {
	return c.write(ctx, http.MethodPost, c.url("/issues/%d/comments", c.number), commentEdit{body}, &comment{})
}

func (c comments) Update(ctx context.Context, id int64, body string) error {
	err := c.write(ctx, http.MethodPatch, c.url("/issues/comments/%d", id), commentEdit{body}, &comment{})
	if isNotFound(err) {
		return fmt.Errorf("%w: %w", ports.ErrUnsettled, err)
	}
	return err
}

func (c comments) Delete(ctx context.Context, id int64) error {
	if err := c.do(ctx, newRequest(http.MethodDelete, c.url("/issues/comments/%d", id))); !isNotFound(err) {
		return err
	}
	return nil
}
