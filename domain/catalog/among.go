package catalog

import (
	"context"

	"homeboy/domain/fault"
	"homeboy/domain/project"
)

// ProjectAmong picks the one project out of words that name it and components,
// in any order. It returns the other words.
func (c *Catalog) ProjectAmong(ctx context.Context, words []string) (named project.Project, rest []string, found bool, err error) {
	for _, word := range words {
		switch candidate, err := c.Project(ctx, word); {
		case fault.Is(err, fault.ConfigNotFound):
			rest = append(rest, word)
		case err != nil:
			return named, nil, false, err
		case found && candidate.ID != named.ID:
			return named, nil, false, fault.Invalid("project", "%q and %q are both projects", named.ID, candidate.ID).
				Hint("Name one project. To deploy to several, use --projects %s,%s.", named.ID, candidate.ID)
		default:
			named, found = candidate, true
		}
	}
	return named, rest, found, nil
}
