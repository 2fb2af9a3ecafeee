package catalog

import (
	"context"

	"homeboy/domain/component"
)

// Subject finds the component that a command is about, from its optional id and
// its optional --path. With neither, it is the component of the working folder.
func (c *Catalog) Subject(ctx context.Context, ref, dir string) (component.Component, error) {
	switch {
	case dir != "":
		return c.ComponentAt(ctx, ref, dir)
	case ref == "":
		return c.ComponentHere(ctx)
	}
	return c.Component(ctx, ref)
}
