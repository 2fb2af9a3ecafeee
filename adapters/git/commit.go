package git

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/ports"
)

var _ ports.GitActions = (*Client)(nil)

// ShortStatus implements ports.GitActions.
func (c *Client) ShortStatus(ctx context.Context, dir string) (ports.GitOutput, error) {
	return c.attempt(ctx, dir, "", "-c", seeSubmodules, "status", "--porcelain=v1", "--untracked-files=normal")
}

// Stage implements ports.GitActions.
func (c *Client) Stage(ctx context.Context, dir string, selected ports.GitPaths) (ports.GitOutput, error) {
	if len(selected.Only) > 0 {
		// git add does not know a path whose removal is already staged.
		removed, err := c.attempt(ctx, dir, "", "diff", "--cached", "--name-only", "--no-renames", "--ignore-submodules=none", "--diff-filter=D", "--relative", "-z")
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
	paths := commitPaths(selected)
	staged, err := c.attempt(ctx, dir, "", append(diffNames("--cached", "--quiet"), paths...)...)
	if err != nil {
		return staged, err
	}
	if staged.Status == 0 {
		// A merge that changes no file still has to be concluded.
		if _, err := c.Resolve(ctx, dir, "MERGE_HEAD"); err != nil {
			return ports.GitOutput{Stdout: "Nothing to commit\n"}, ctx.Err()
		}
	}
	before, _ := c.Resolve(ctx, dir, "HEAD") // empty before the first commit
	args := append([]string{"commit", "--file=-"}, paths...)
	// Git would take a moved submodule for nothing to commit.
	if hidden, _ := c.Setting(ctx, dir, "diff.ignoreSubmodules"); hidden == "all" {
		args = append([]string{"-c", seeSubmodules}, args...)
	}
	output, err := c.attempt(ctx, dir, message, args...)
	if err == nil && output.Status == 0 && len(paths) > 1 {
		err = c.catchUpIndex(ctx, dir, before, paths)
	}
	return output, err
}

// catchUpIndex follows a commit of some paths. Git makes that from an index of
// its own, so what a hook staged there would stand reversed in the real one.
func (c *Client) catchUpIndex(ctx context.Context, dir, before string, paths []string) error {
	if staged, err := c.run(ctx, dir, diffNames("--cached")...); staged == "" {
		return err
	}
	listing := diffNames(before, "HEAD", "--")
	if before == "" {
		listing = []string{"ls-tree", "-r", "-z", "--name-only", "--full-tree", "HEAD"}
	}
	committed, err := c.run(ctx, dir, listing...)
	if err != nil {
		return err
	}
	if _, err := c.run(ctx, dir, append([]string{"reset", "--quiet"}, paths...)...); err != nil || committed == "" {
		return err
	}
	specs := ":(top,literal)" + strings.Join(nulSeparated(committed), "\x00:(top,literal)")
	args := []string{"reset", "--quiet", "--pathspec-from-file=-", "--pathspec-file-nul"}
	output, err := c.attempt(ctx, dir, specs, args...)
	if output.Status != 0 {
		return &ports.GitError{Args: args, Status: output.Status, Stderr: output.Stderr}
	}
	return err
}

// diffNames is the command that lists differing paths from the root, whatever git's settings.
func diffNames(args ...string) []string {
	return append([]string{"diff", "--name-only", "-z", "--no-renames", "--no-relative", "--no-ext-diff", "--ignore-submodules=none"}, args...)
}

// commitPaths ends a command with the selected paths, or with none for all that is staged.
func commitPaths(selected ports.GitPaths) []string {
	if len(selected.Only)+len(selected.Except) == 0 {
		return []string{"--"}
	}
	return append([]string{"--"}, pathspecs(selected)...)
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
