package git

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/ports"
)

var _ ports.GitScratch = (*Client)(nil)

// CheckOut implements ports.GitScratch.
func (c *Client) CheckOut(ctx context.Context, dir, ref, scratch string, fetch bool) (ports.ScratchCheckout, error) {
	where, err := c.run(ctx, dir, "rev-parse", "--show-toplevel", "--show-prefix")
	if err != nil {
		return ports.ScratchCheckout{}, err
	}
	original, prefix, _ := strings.Cut(strings.TrimSuffix(where, "\n"), "\n")
	made := ports.ScratchCheckout{Original: filepath.Clean(original), Top: filepath.Join(scratch, filepath.Base(original))}
	made.Dir = filepath.Join(made.Top, prefix)
	if err := c.borrow(ctx, made.Original, made.Top); err != nil {
		return made, err
	}
	if made.Commit = c.commitNamed(ctx, made.Original, ref); made.Commit == "" && fetch {
		if made.Commit, err = c.fetchNamed(ctx, made.Top, ref); err != nil {
			return made, err
		}
	}
	if made.Commit == "" {
		return made, errors.Join(ctx.Err(), ports.ErrNoSuchRef)
	}
	return made, c.populate(ctx, made.Original, made.Top, made.Commit)
}

// IgnoredIn implements ports.GitScratch.
func (c *Client) IgnoredIn(ctx context.Context, dir string) ([]string, error) {
	listed, err := c.run(ctx, dir, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
	return nulSeparated(listed), err
}

func (c *Client) commitNamed(ctx context.Context, dir, ref string) string {
	commit, _ := c.run(ctx, dir, "rev-parse", "--quiet", "--verify", "--end-of-options", ref+"^{commit}") // a failure prints none
	return strings.TrimSpace(commit)
}

// fetchNamed asks each remote for a ref, origin first.
func (c *Client) fetchNamed(ctx context.Context, dir, ref string) (string, error) {
	listed, err := c.run(ctx, dir, "remote")
	if err != nil {
		return "", err
	}
	remotes := strings.Fields(listed)
	if at := slices.Index(remotes, "origin"); at > 0 {
		remotes[0], remotes[at] = remotes[at], remotes[0]
	}
	var unasked error
	for _, remote := range remotes {
		fetch := []string{"fetch", "--quiet", "--no-auto-gc", "--no-prune", "--no-recurse-submodules", "--tags", "--force", "--", remote}
		if _, err := c.run(ctx, dir, append(fetch, strings.TrimPrefix(ref, remote+"/"))...); err == nil {
			return c.commitNamed(ctx, dir, "FETCH_HEAD"), nil
		}
		// A remote knows no short hashes, and no names such as v2~1.
		if _, err := c.run(ctx, dir, append(fetch, "+refs/heads/*:refs/remotes/"+remote+"/*")...); err != nil {
			unasked = errors.Join(unasked, fmt.Errorf("it is not here, and the remote %s could not be asked: %w", remote, err))
		} else if commit := c.commitNamed(ctx, dir, ref); commit != "" {
			return commit, nil
		}
	}
	return "", unasked
}

// populate checks a commit out in a borrowed repository. A submodule comes from
// the user's own copy if that has the commit, and else from its remote.
func (c *Client) populate(ctx context.Context, original, top, commit string) error {
	if _, err := c.run(ctx, top, "-c", "core.hooksPath="+os.DevNull, "checkout", "--quiet", "--no-recurse-submodules", "--detach", commit, "--"); err != nil {
		return err
	}
	listed, err := c.run(ctx, top, "ls-files", "-z", "--stage")
	if err != nil {
		return err
	}
	for _, line := range nulSeparated(listed) {
		facts, name, _ := strings.Cut(line, "\t")
		if fields := strings.Fields(facts); fields[0] == "160000" {
			if err := c.populateSubmodule(ctx, original, top, name, fields[1]); err != nil {
				return fmt.Errorf("the submodule %s: %w", name, err)
			}
		}
	}
	return nil
}

func (c *Client) populateSubmodule(ctx context.Context, original, top, name, commit string) error {
	own, copied := filepath.Join(original, name), filepath.Join(top, name)
	if _, err := os.Stat(filepath.Join(own, ".git")); err != nil || c.commitNamed(ctx, own, commit) == "" {
		_, err := c.run(ctx, top, "--literal-pathspecs", "submodule", "--quiet", "update", "--init", "--recursive", "--", name)
		return err
	}
	if err := c.borrow(ctx, own, copied); err != nil {
		return err
	}
	return c.populate(ctx, own, copied, commit)
}
