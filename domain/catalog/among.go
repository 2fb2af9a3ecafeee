package catalog

import (
	"context"

	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/ports"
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

// Damaged lists the ids of the records that lists leave out.
func (c *Catalog) Damaged(ctx context.Context, kind ports.Kind) ([]string, error) {
	return look(ctx, c, func(v *view) (ids []string, err error) {
		known, err := v.index(kind)
		if err != nil {
			return nil, err
		}
		for _, broken := range known.damaged {
			ids = append(ids, broken.ID)
		}
		return ids, nil
	})
}
