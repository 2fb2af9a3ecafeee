package git

import (
	"context"
	"strings"
)

// Parents implements ports.GitCheckout. It reads the object, since a log hides the parents at a shallow clone's edge.
func (c *Client) Parents(ctx context.Context, dir, commit string) (parents []string, err error) {
	if commit, err = c.Resolve(ctx, dir, commit); err != nil {
		return nil, err
	}
	object, err := c.run(ctx, dir, "cat-file", "commit", commit)
	header, _, _ := strings.Cut(object, "\n\n")
	for line := range strings.SplitSeq(header, "\n") {
		if parent, found := strings.CutPrefix(line, "parent "); found {
			parents = append(parents, parent)
		}
	}
	return parents, err
}
