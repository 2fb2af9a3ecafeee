package git

import (
	"cmp"
	"context"
	"strings"

	"homeboy/ports"
)

// Push implements ports.GitActions.
func (c *Client) Push(ctx context.Context, dir string, options ports.GitPush) (ports.GitOutput, error) {
	args := []string{"push"}
	if options.FollowTags {
		args = append(args, "--follow-tags")
	}
	if options.SetUpstream != "" {
		args = append(args, "--set-upstream", "--", options.SetUpstream, "HEAD")
	}
	return c.attempt(ctx, dir, "", args...)
}

// PushTag implements ports.GitActions.
func (c *Client) PushTag(ctx context.Context, dir, remote, name string) (ports.GitOutput, error) {
	return c.attempt(ctx, dir, "", "push", "--", remote, "refs/tags/"+name+":refs/tags/"+name)
}

// Pull implements ports.GitActions.
func (c *Client) Pull(ctx context.Context, dir string) (ports.GitOutput, error) {
	return c.attempt(ctx, dir, "", "pull", "--no-edit")
}

// FetchTags implements ports.GitActions.
func (c *Client) FetchTags(ctx context.Context, dir string) error {
	// Even with no remote, a fetch would walk the whole history.
	if remotes, err := c.Remotes(ctx, dir); len(remotes) == 0 {
		return err
	}
	// Pruning, if the user has it on, would delete tags that are not pushed yet.
	_, err := c.ask(ctx, dir, "fetch", "--quiet", "--no-auto-gc", "--no-prune", "--tags")
	return err
}

// Remotes implements ports.GitActions.
func (c *Client) Remotes(ctx context.Context, dir string) ([]string, error) {
	names, err := c.run(ctx, dir, "remote")
	return strings.Fields(names), err
}

// RemoteRef implements ports.GitActions.
func (c *Client) RemoteRef(ctx context.Context, dir, remote, ref string) (string, error) {
	listing, err := c.ask(ctx, dir, "ls-remote", "--", remote, ref, ref+"^{}")
	objects := map[string]string{}
	for line := range strings.Lines(listing) {
		object, name, _ := strings.Cut(strings.TrimSpace(line), "\t")
		objects[name] = object
	}
	return cmp.Or(objects[ref+"^{}"], objects[ref]), err
}
