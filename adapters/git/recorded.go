package git

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/ports"
)

var (
	_ ports.GitInspector = (*Client)(nil)
	_ ports.GitRetractor = (*Client)(nil)
)

// Unrecorded implements ports.GitInspector.
func (c *Client) Unrecorded(ctx context.Context, dir string, paths []string) (map[string]ports.GitBlindSpot, error) {
	listed, err := c.run(ctx, dir, "ls-files", "-z", "-v", "--stage")
	if err != nil {
		return nil, err
	}
	tags := map[string]string{}
	var submodules, untracked []string
	for _, entry := range nulSeparated(listed) {
		about, name, _ := strings.Cut(entry, "\t")
		if tags[name] = about[:1]; strings.HasPrefix(about[1:], " 160000 ") {
			submodules = append(submodules, name+"/")
		}
	}
	spots := map[string]ports.GitBlindSpot{}
	for _, path := range paths {
		switch tag := tags[path]; {
		case !filepath.IsLocal(path):
			spots[path] = ports.GitOutside
		case slices.ContainsFunc(submodules, func(folder string) bool { return strings.HasPrefix(path, folder) }):
			spots[path] = ports.GitInSubmodule
		case tag == "":
			untracked = append(untracked, path)
		case tag == "S":
			spots[path] = ports.GitSkipWorktree
		case tag == strings.ToLower(tag):
			spots[path] = ports.GitAssumeUnchanged
		}
	}
	if len(untracked) == 0 {
		return spots, nil
	}
	ignored, err := c.IgnoredAmong(ctx, dir, untracked)
	for _, path := range ignored {
		spots[path] = ports.GitIgnored
	}
	return spots, err
}

// CheckedOut implements ports.GitInspector.
func (c *Client) CheckedOut(ctx context.Context, dir, commit, path string) ([]byte, error) {
	prefix, err := c.Prefix(ctx, dir)
	if err != nil {
		return nil, err
	}
	object, err := c.run(ctx, dir, "rev-parse", "--verify", "--quiet", "--end-of-options", commit+":"+prefix+path)
	if answeredNo(err) {
		return nil, fmt.Errorf("%s: %w", path, fs.ErrNotExist)
	} else if err != nil {
		return nil, err
	}
	content, err := c.run(ctx, dir, "cat-file", "--filters", "--path="+prefix+path, strings.TrimSpace(object))
	return []byte(content), err
}

// Setting implements ports.GitInspector.
func (c *Client) Setting(ctx context.Context, dir, key string) (string, error) {
	value, err := c.run(ctx, dir, "config", "--default", "", "--get", key)
	return strings.TrimSpace(value), err
}

// Retract implements ports.GitRetractor.
func (c *Client) Retract(ctx context.Context, dir, commit string) error {
	_, err := c.run(ctx, dir, "update-ref", "-m", "homeboy: take back an unsound commit", "HEAD", commit+"^", commit)
	return err
}
