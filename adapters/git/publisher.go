package git

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
)

// Publisher implements ports.GitPublisher.
type Publisher struct {
	Client *Client
}

// PushURL implements ports.GitPublisher.
func (p Publisher) PushURL(ctx context.Context, dir string) (string, error) {
	listed, err := p.Client.run(ctx, dir, "remote")
	if err != nil {
		return "", err
	}
	branch, err := p.Client.run(ctx, dir, "branch", "--show-current")
	if err != nil {
		return "", err
	}
	tracked, err := p.Client.Setting(ctx, dir, "branch."+strings.TrimSpace(branch)+".remote")
	if err != nil {
		return "", err
	}
	remotes, preferred := strings.Fields(listed), []string{tracked, "origin"}
	if len(remotes) == 1 {
		preferred = remotes
	}
	for _, name := range preferred {
		if slices.Contains(remotes, name) {
			// As written, since an insteadOf rule may lead to a mirror with another name.
			return p.Client.Setting(ctx, dir, "remote."+name+".url")
		}
	}
	return "", nil
}

// Checkout implements ports.GitPublisher.
func (p Publisher) Checkout(ctx context.Context, url, dir string) error {
	_, err := p.Client.run(ctx, filepath.Dir(dir), "clone", "--quiet", "--depth=1", "--origin=origin", "--", url, dir)
	return err
}

// Deliver implements ports.GitPublisher.
func (p Publisher) Deliver(ctx context.Context, clone, authorDir, message string) (bool, error) {
	if _, err := p.Client.run(ctx, clone, "add", "--all", "--force"); err != nil {
		return false, err
	}
	if staged, err := p.Client.run(ctx, clone, "status", "--porcelain"); err != nil || staged == "" {
		return false, err
	}
	var author []string
	for _, key := range []string{"user.name", "user.email"} {
		value, err := p.Client.Setting(ctx, authorDir, key)
		if err != nil {
			return false, err
		}
		if value != "" {
			author = append(author, "-c", key+"="+value)
		}
	}
	if _, err := p.Client.run(ctx, clone, append(author, "commit", "--quiet", "--message", message)...); err != nil {
		return false, err
	}
	_, err := p.Client.run(ctx, clone, "push", "--quiet", "--no-follow-tags", "origin", "HEAD")
	return err == nil, err
}
