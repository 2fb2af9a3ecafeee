package git

import (
	"context"
	"errors"
	"slices"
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
	var flags []string
	if options.SetUpstream != "" {
		flags = []string{"--set-upstream"}
	}
	branch := []string{"HEAD:refs/heads/" + options.Branch}
	all := slices.Clone(branch)
	for name := range strings.FieldsSeq(options.Tags) {
		all = append(all, tagRefspec(name))
	}
	hasTags, push := len(all) > 1, func(tags bool, more ...string) (ports.GitOutput, error) {
		refspecs := branch
		if tags {
			refspecs = all
		}
		return c.pushRefs(ctx, dir, options.Remote, append(more, flags...), refspecs...)
	}
	if options.Remote == "" {
		hasTags, push = options.FollowTags, func(tags bool, more ...string) (ports.GitOutput, error) {
			options.FollowTags = tags
			return c.pushAsConfigured(ctx, dir, options, append(more, "--no-follow-tags"))
		}
	}
	if hasTags {
		if output, err := push(true, "--atomic"); err != nil || !strings.Contains(output.Stderr, "does not support --atomic") {
			return output, err
		}
	}
	if output, err := push(false); err != nil || output.Status != 0 || !hasTags {
		return output, err
	}
	return push(true)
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
