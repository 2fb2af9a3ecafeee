package git

import (
	"context"
	"strings"

	"homeboy/ports"
)

// Resolve implements ports.GitActions.
func (c *Client) Resolve(ctx context.Context, dir, revision string) (string, error) {
	commit, err := c.run(ctx, dir, "rev-parse", "--verify", "--quiet", "--end-of-options", revision+"^{commit}")
	if answeredNo(err) || strings.HasPrefix(commit, "^") {
		return "", ports.ErrUnknownRevision
	}
	return strings.TrimSpace(commit), err
}

// ValidTagName implements ports.GitActions.
func (c *Client) ValidTagName(ctx context.Context, dir, name string) (bool, error) {
	_, err := c.run(ctx, dir, "check-ref-format", "refs/tags/"+name)
	if answeredNo(err) {
		return false, nil
	}
	return err == nil && !strings.HasPrefix(name, "-"), err
}

// Diff implements ports.GitActions.
func (c *Client) Diff(ctx context.Context, dir, from, to string) (string, error) {
	if from == "" {
		// The empty tree's name depends on the repository's hash function.
		empty, err := c.run(ctx, dir, "hash-object", "-t", "tree", "--stdin")
		if err != nil {
			return "", err
		}
		from = strings.TrimSpace(empty)
	}
	args := []string{"-c", seeSubmodules, "diff", "--no-color", "--no-ext-diff", "--no-relative", "--src-prefix=a/", "--dst-prefix=b/", "--end-of-options", from}
	if to != "" {
		args = append(args, to)
	}
	return c.run(ctx, dir, append(args, "--", ".")...)
}

// GitDir implements ports.GitActions.
func (c *Client) GitDir(ctx context.Context, dir string) (string, error) {
	path, err := c.run(ctx, dir, "rev-parse", "--absolute-git-dir")
	return strings.TrimSuffix(path, "\n"), err
}
