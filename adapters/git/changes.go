package git

import (
	"context"
	"errors"
	"slices"
	"strings"

	"homeboy/ports"
)

// MergeBase implements ports.GitChanges.
func (c *Client) MergeBase(ctx context.Context, dir, ref string) (string, error) {
	commit, err := c.Resolve(ctx, dir, ref)
	if err != nil {
		return "", err
	}
	base, err := c.run(ctx, dir, "merge-base", commit, "HEAD")
	if answeredNo(err) {
		return "", ports.ErrNoMergeBase
	}
	return strings.TrimSpace(base), err
}

// Committed implements ports.GitChanges.
func (c *Client) Committed(ctx context.Context, dir, commit string) ([]string, error) {
	output, err := c.run(ctx, dir, "diff", "--name-only", "--no-renames", "--ignore-submodules=none", "--relative", "-z", "--end-of-options", commit, "HEAD", "--")
	return strings.FieldsFunc(output, func(r rune) bool { return r == 0 }), err
}

// Uncommitted implements ports.GitChanges.
func (c *Client) Uncommitted(ctx context.Context, dir string) ([]string, error) {
	prefix, err := c.Prefix(ctx, dir)
	if err != nil {
		return nil, err
	}
	status, err := c.Status(ctx, dir)
	paths := slices.Concat(status.Staged, status.Unstaged, status.Untracked)
	for i, path := range paths {
		paths[i] = strings.TrimPrefix(path, prefix)
	}
	return paths, err
}

// Shallow implements ports.GitChanges.
func (c *Client) Shallow(ctx context.Context, dir string) (bool, error) {
	answer, err := c.run(ctx, dir, "rev-parse", "--is-shallow-repository")
	return strings.TrimSpace(answer) == "true", err
}

// Ignored implements ports.GitChanges.
func (c *Client) Ignored(ctx context.Context, dir string) (bool, error) {
	// The root is never ignored, though a pattern such as * matches it.
	if prefix, err := c.Prefix(ctx, dir); prefix == "" || err != nil {
		return false, err
	}
	_, err := c.run(ctx, dir, "check-ignore", "--quiet", ".")
	if answeredNo(err) {
		return false, nil
	}
	return err == nil, err
}

// Prefix implements ports.GitActions.
func (c *Client) Prefix(ctx context.Context, dir string) (string, error) {
	prefix, err := c.run(ctx, dir, "rev-parse", "--show-prefix")
	return strings.TrimSuffix(prefix, "\n"), err
}

// answeredNo tells status 1, with which git answers a question, from its failures.
func answeredNo(err error) bool {
	failure, ok := errors.AsType[*ports.GitError](err)
	return ok && failure.Status == 1
}
