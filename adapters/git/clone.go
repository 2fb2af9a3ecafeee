package git

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/ports"
)

var _ ports.Cloner = (*Client)(nil)

// Clone implements ports.Cloner.
func (c *Client) Clone(ctx context.Context, url, dir string) (string, error) {
	if _, err := c.run(ctx, filepath.Dir(dir), "clone", "--quiet", "--origin=origin", "--", url, dir); err != nil {
		return "", err
	}
	// Unlike rev-parse, this succeeds in a repository with no commits.
	revision, err := c.run(ctx, dir, "rev-list", "--max-count=1", "--abbrev-commit", "--ignore-missing", "HEAD", "--")
	return strings.TrimSpace(revision), err
}

// Origin implements ports.Cloner.
func (c *Client) Origin(ctx context.Context, dir string) (string, error) {
	// Naming the file keeps git from answering for a repository further up.
	url, err := c.run(ctx, dir, "config", "--file", filepath.Join(dir, ".git", "config"), "--get", "remote.origin.url")
	if failed, ok := errors.AsType[*ports.GitError](err); ok && failed.Status == 1 {
		return "", nil
	}
	return strings.TrimSpace(url), err
}

// SetOrigin implements ports.Cloner.
func (c *Client) SetOrigin(ctx context.Context, dir, url string) error {
	_, err := c.run(ctx, dir, "config", "--", "remote.origin.url", url)
	return err
}

// Departures implements ports.Cloner.
func (c *Client) Departures(ctx context.Context, dir string) ([]string, error) {
	changed, err := c.run(ctx, dir, "diff", "--name-only", "--no-renames", "-z", "origin/HEAD", "--")
	if err != nil {
		return nil, err
	}
	added, err := c.run(ctx, dir, "ls-files", "--others", "--exclude-standard", "-z")
	return nulSeparated(changed + added), err
}

// IgnoredAmong implements ports.Cloner.
func (c *Client) IgnoredAmong(ctx context.Context, dir string, paths []string) ([]string, error) {
	var stdout, stderr strings.Builder
	args := []string{"check-ignore", "--no-index", "--stdin", "-z"}
	status, err := c.processes.Run(ctx, ports.Process{
		Args:  slices.Concat([]string{"git", "-C", dir}, args),
		Stdin: strings.NewReader(strings.Join(paths, "\x00")), Stdout: &stdout, Stderr: &stderr,
	})
	if err != nil {
		return nil, fmt.Errorf("run git: %w", err)
	}
	if status > 1 { // 1 means that none is ignored.
		return nil, &ports.GitError{Args: args, Status: status, Stderr: stderr.String()}
	}
	return nulSeparated(stdout.String()), nil
}

func nulSeparated(text string) []string {
	return strings.FieldsFunc(text, func(char rune) bool { return char == 0 })
}
