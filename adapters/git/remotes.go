package git

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/ports"
)

// Push implements ports.GitActions.
func (c *Client) Push(ctx context.Context, dir string, options ports.GitPush) (ports.GitOutput, error) {
	return c.pushAsConfigured(ctx, dir, options, nil)
}

func (c *Client) pushAsConfigured(ctx context.Context, dir string, options ports.GitPush, flags []string) (ports.GitOutput, error) {
	args := append([]string{"push"}, flags...)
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
	return c.pushRefs(ctx, dir, remote, nil, tagRefspec(name))
}

func tagRefspec(name string) string { return "refs/tags/" + name + ":refs/tags/" + name }

// pushRefs pushes these refs and no others.
func (c *Client) pushRefs(ctx context.Context, dir, remote string, flags []string, refspecs ...string) (ports.GitOutput, error) {
	args := []string{"push", "--no-follow-tags"}
	// No flag turns a mirror off, and -c reaches the user's hooks, so it is given only where needed.
	mirror := "remote." + remote + ".mirror"
	if _, err := c.run(ctx, dir, "config", "--get", mirror); err == nil {
		args = append([]string{"-c", mirror + "=false"}, args...)
	}
	// With "only", git would push the submodules, leave these refs, and report success.
	if recursion, _ := c.Setting(ctx, dir, "push.recurseSubmodules"); recursion == "only" {
		args = append(args, "--recurse-submodules=on-demand")
	}
	return c.attempt(ctx, dir, "", slices.Concat(args, flags, []string{"--", remote}, refspecs)...)
}

// Pull implements ports.GitActions.
func (c *Client) Pull(ctx context.Context, dir string) (ports.GitOutput, error) {
	return c.attempt(ctx, dir, "", c.keepingTags(ctx, dir, "pull", "--no-edit")...)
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
