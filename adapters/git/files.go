package git

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"homeboy/ports"
)

// Tracked implements ports.GitFiles.
func (c *Client) Tracked(ctx context.Context, dir string) ([]string, error) {
	output, err := c.run(ctx, dir, "ls-files", "-z")
	return strings.FieldsFunc(output, func(character rune) bool { return character == 0 }), err
}

// FileAt implements ports.GitFiles.
func (c *Client) FileAt(ctx context.Context, dir, commit, path string) ([]byte, error) {
	content, err := c.run(ctx, dir, "cat-file", "blob", "--end-of-options", commit+":./"+path)
	if failed, ok := errors.AsType[*ports.GitError](err); ok {
		return nil, fmt.Errorf("%w: %s", fs.ErrNotExist, strings.TrimSpace(failed.Stderr))
	}
	return []byte(content), err
}
