package git

import (
	"context"
	"errors"
	"strings"

	"homeboy/ports"
)

// FileHistory implements ports.GitHistory.
func (c *Client) FileHistory(ctx context.Context, dir, revision, path string) ([]string, error) {
	commit, err := c.Resolve(ctx, dir, revision)
	if errors.Is(err, ports.ErrUnknownRevision) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	output, err := c.run(ctx, dir, "rev-list", commit, "--", path)
	return strings.Fields(output), err
}
