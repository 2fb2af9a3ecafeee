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

// seeSubmodules overrides the user's general setting, and leaves each submodule its own.
const seeSubmodules = "diff.ignoreSubmodules=none"

// Client implements ports.Git.
type Client struct {
	processes ports.Processes
}

// New returns a client that runs git through processes.
func New(processes ports.Processes) *Client { return &Client{processes: processes} }

// Fetch implements ports.Git.
func (c *Client) Fetch(ctx context.Context, dir string) error {
	_, err := c.ask(ctx, dir, c.keepingTags(ctx, dir, "fetch", "--quiet", "--no-auto-gc")...)
	return err
}

// keepingTags turns pruning off where it is set up to delete the tags that are
// not pushed yet. Elsewhere a stale branch may have to make way for a new one.
func (c *Client) keepingTags(ctx context.Context, dir string, args ...string) []string {
	_, err := c.run(ctx, dir, "config", "--get-regexp", `^(fetch|remote\..*)\.(prunetags|fetch)$`, `^[^:]*$|:refs/(tags/|\*)`)
	if answeredNo(err) {
		return args
	}
	return append(args, "--no-prune")
}

// ask is run within a time limit, for a question to a remote.
func (c *Client) ask(ctx context.Context, dir string, args ...string) (string, error) {
	limited, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	output, err := c.run(limited, dir, args...)
	if err != nil && limited.Err() != nil && ctx.Err() == nil {
		return "", fmt.Errorf("git %s did not finish in %s", args[0], fetchTimeout)
	}
	return output, err
}

// FastForward implements ports.Git.
func (c *Client) FastForward(ctx context.Context, dir string) error {
	_, err := c.run(ctx, dir, "merge", "--quiet", "--ff-only", "@{upstream}")
	return err
}

// run returns the output of a command that has to succeed.
func (c *Client) run(ctx context.Context, dir string, args ...string) (string, error) {
	output, err := c.attempt(ctx, dir, "", args...)
	switch {
	case err != nil:
		return "", err
	case output.Status == 0:
		return output.Stdout, nil
	case strings.Contains(output.Stderr, "not a git repository"):
		return "", fmt.Errorf("%s: %w", dir, ports.ErrNotRepository)
	}
	return "", &ports.GitError{Args: args, Status: output.Status, Stderr: output.Stderr}
}

// attempt runs a command and leaves its status for the caller to judge.
func (c *Client) attempt(ctx context.Context, dir, input string, args ...string) (ports.GitOutput, error) {
	var stdout, stderr strings.Builder
	process := ports.Process{
		Args: append([]string{"git", "-C", dir}, args...),
		// Messages in English can be recognised, reading takes no index lock, and
		// output that is not flushed for each commit makes a long log much faster.
		Env:    []string{"LANGUAGE=en", "GIT_TERMINAL_PROMPT=0", "GIT_OPTIONAL_LOCKS=0", "GIT_FLUSH=0"},
		Stdout: &stdout, Stderr: &stderr,
	}
	if input != "" {
		process.Stdin = strings.NewReader(input)
	}
	status, err := c.processes.Run(ctx, process)
	if err != nil {
		return ports.GitOutput{}, fmt.Errorf("run git: %w", err)
	}
	return ports.GitOutput{Status: status, Stdout: stdout.String(), Stderr: stderr.String()}, nil
}
