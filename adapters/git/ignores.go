package git

import (
	"context"
	"strings"
)

// IgnoredPaths implements ports.GitIgnores.
func (c *Client) IgnoredPaths(ctx context.Context, dir string) ([]string, error) {
	// Git fails to list what lies below an ignored folder. Whoever names such a
	// folder means its content.
	if whole, err := c.Ignored(ctx, dir); err != nil || whole {
		return nil, err
	}
	output, err := c.run(ctx, dir, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
	paths := strings.FieldsFunc(output, func(character rune) bool { return character == 0 })
	for i, path := range paths {
		paths[i] = strings.TrimSuffix(path, "/")
	}
	return paths, err
}
