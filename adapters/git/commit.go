package git

import (
	"context"
	"path/filepath"
	"slices"

	"homeboy/ports"
)

var _ ports.GitActions = (*Client)(nil)

// ShortStatus implements ports.GitActions.
func (c *Client) ShortStatus(ctx context.Context, dir string) (ports.GitOutput, error) {
	return c.attempt(ctx, dir, "", "status", "--porcelain=v1")
}

// Stage implements ports.GitActions.
func (c *Client) Stage(ctx context.Context, dir string, selected ports.GitPaths) (ports.GitOutput, error) {
	if len(selected.Only) > 0 {
		// git add does not know a path whose removal is already staged.
		removed, err := c.attempt(ctx, dir, "", "diff", "--cached", "--name-only", "--no-renames", "--diff-filter=D", "--relative", "-z")
		if err != nil {
			return removed, err
		}
		gone := nulSeparated(removed.Stdout)
		selected.Only = slices.DeleteFunc(slices.Clone(selected.Only), func(path string) bool {
			return slices.Contains(gone, filepath.ToSlash(filepath.Clean(path)))
		})
		if len(selected.Only) == 0 {
			return ports.GitOutput{}, nil
		}
	}
	added, err := c.attempt(ctx, dir, "", append([]string{"add", "--all", "--"}, pathspecs(selected)...)...)
	// Status 1 is git's complaint of an ignored path, even one that is only to be left out.
	if added.Status == 1 && len(selected.Only) == 0 {
		return ports.GitOutput{}, err
	}
	return added, err
}

// Unstage implements ports.GitActions.
func (c *Client) Unstage(ctx context.Context, dir string, paths []string) (ports.GitOutput, error) {
	if len(paths) == 0 {
		return ports.GitOutput{}, nil
	}
	return c.attempt(ctx, dir, "", append([]string{"reset", "--quiet", "--"}, pathspecs(ports.GitPaths{Only: paths})...)...)
}

// Commit implements ports.GitActions.
func (c *Client) Commit(ctx context.Context, dir, message string, selected ports.GitPaths) (ports.GitOutput, error) {
	paths := []string{"--"}
	if len(selected.Only)+len(selected.Except) > 0 {
		paths = append(paths, pathspecs(selected)...)
	}
	staged, err := c.attempt(ctx, dir, "", append([]string{"diff", "--cached", "--quiet", "--no-ext-diff", "--no-relative"}, paths...)...)
	if err != nil {
		return staged, err
	}
	if staged.Status == 0 {
		// A merge that changes no file still has to be concluded.
		if _, err := c.Resolve(ctx, dir, "MERGE_HEAD"); err != nil {
			return ports.GitOutput{Stdout: "Nothing to commit\n"}, ctx.Err()
		}
	}
	return c.attempt(ctx, dir, message, append([]string{"commit", "--file=-"}, paths...)...)
}

// Tag implements ports.GitActions.
func (c *Client) Tag(ctx context.Context, dir, name, message string) (ports.GitOutput, error) {
	if message == "" {
		// With tag.gpgSign set, git would annotate the tag and open an editor.
		return c.attempt(ctx, dir, "", "tag", "--no-sign", "--", name)
	}
	// The default cleanup would drop each line that starts with #.
	return c.attempt(ctx, dir, message, "tag", "--annotate", "--cleanup=whitespace", "--file=-", "--", name)
}

// pathspecs marks each path as literal. The option that does so for all would reach the user's hooks.
func pathspecs(selected ports.GitPaths) []string {
	var specs []string
	for _, path := range selected.Only {
		specs = append(specs, ":(literal)"+path)
	}
	if len(specs) == 0 {
		specs = append(specs, ".")
	}
	for _, path := range selected.Except {
		specs = append(specs, ":(exclude,literal)"+path)
	}
	return specs
}
