// Package git runs the user's own git, so that their hooks, signing and
// credentials apply.
package git

import (
	"context"
	"fmt"
	"strings"
	"time"

	"homeboy/ports"
)

// fetchTimeout keeps a dead remote from holding up a deploy for long.
const fetchTimeout = 30 * time.Second

// Client implements ports.Git.
type Client struct {
	processes ports.Processes
}

// New returns a client that runs git through processes.
func New(processes ports.Processes) *Client { return &Client{processes: processes} }

// Fetch implements ports.Git.
func (c *Client) Fetch(ctx context.Context, dir string) error {
	limited, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	_, err := c.run(limited, dir, "fetch", "--quiet", "--no-auto-gc")
	if err != nil && limited.Err() != nil && ctx.Err() == nil {
		return fmt.Errorf("git fetch did not finish in %s", fetchTimeout)
	}
	return err
}

// FastForward implements ports.Git.
func (c *Client) FastForward(ctx context.Context, dir string) error {
	_, err := c.run(ctx, dir, "merge", "--quiet", "--ff-only", "@{upstream}")
	return err
}

func (c *Client) run(ctx context.Context, dir string, args ...string) (string, error) {
	var stdout, stderr strings.Builder
	status, err := c.processes.Run(ctx, ports.Process{
		Args: append([]string{"git", "-C", dir}, args...),
		// Messages in English can be recognised, and reading takes no index lock.
		Env:    []string{"LANGUAGE=en", "GIT_TERMINAL_PROMPT=0", "GIT_OPTIONAL_LOCKS=0"},
		Stdout: &stdout, Stderr: &stderr,
	})
	switch {
	case err != nil:
		return "", fmt.Errorf("run git: %w", err)
	case status == 0:
		return stdout.String(), nil
	case strings.Contains(stderr.String(), "not a git repository"):
		return "", fmt.Errorf("%s: %w", dir, ports.ErrNotRepository)
	}
	return "", &ports.GitError{Args: args, Status: status, Stderr: stderr.String()}
}
