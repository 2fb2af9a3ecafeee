package git

import (
	"context"
	"errors"
	"strings"

	"homeboy/ports"
)

var _ ports.GitReleases = (*Client)(nil)

// TagCommit implements ports.GitReleases.
func (c *Client) TagCommit(ctx context.Context, dir, name, message, commit string) (ports.GitOutput, error) {
	return c.attempt(ctx, dir, message, "tag", "--annotate", "--cleanup=whitespace", "--file=-", "--", name, commit)
}

// PushAtomically implements ports.GitReleases.
func (c *Client) PushAtomically(ctx context.Context, dir string, options ports.GitPush) (ports.GitOutput, error) {
	var destination []string
	if options.SetUpstream != "" {
		destination = []string{"--set-upstream", "--", options.SetUpstream, "HEAD"}
	}
	push := func(flags ...string) (ports.GitOutput, error) {
		return c.attempt(ctx, dir, "", append(append([]string{"push"}, flags...), destination...)...)
	}
	if options.FollowTags {
		if output, err := push("--atomic", "--follow-tags"); err != nil || !strings.Contains(output.Stderr, "does not support --atomic") {
			return output, err
		}
	}
	if output, err := push("--no-follow-tags"); err != nil || output.Status != 0 || !options.FollowTags {
		return output, err
	}
	return push("--follow-tags")
}

// Contains implements ports.GitReleases.
func (c *Client) Contains(ctx context.Context, dir, tip, commit string) (bool, error) {
	if _, err := c.Resolve(ctx, dir, commit); errors.Is(err, ports.ErrUnknownRevision) {
		return false, nil
	}
	_, err := c.run(ctx, dir, "merge-base", "--is-ancestor", "--end-of-options", commit, tip)
	if answeredNo(err) {
		return false, nil
	}
	return err == nil, err
}
