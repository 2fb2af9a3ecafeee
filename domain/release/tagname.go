package release

import (
	"context"
	"slices"

	"homeboy/domain/changes"
	"homeboy/domain/component"
	"homeboy/domain/version"
)

func (r *release) checkout() changes.Checkout {
	return changes.Checkout{
		Git: r.Git, Clone: r.Git, Dir: r.dir, ID: r.component.ID, Version: r.journal.Previous, TagFormat: r.config.tagFormat(r.component),
	}
}

func (r *release) settle(ctx context.Context, chosen string) (err error) {
	r.journal.Version = chosen
	r.journal.Tag, err = r.checkout().TagFor(ctx, chosen)
	r.journal.Tag = r.tagName(r.options(work{kind: kindTag, config: r.config.firstConfig(kindTag)}))
	return err
}

// claimTags gives tags of its own to a component that has had no release, in a
// repository that it shares. It would otherwise count from the others' tags.
func (r *release) claimTags(ctx context.Context) error {
	checkout := r.checkout()
	if checkout.TagFormat != "" || !r.hasNeighbours(ctx) {
		return nil
	}
	releases, err := checkout.Releases(ctx)
	if _, released := releases.Of(r.journal.Previous); !released && !slices.ContainsFunc(releases, version.Tag.Named) {
		r.component.TagFormat = r.component.ID + "-v{version}"
		r.warn("%q shares its repository and has no tag of its version, so its tags will look like %s", r.component.ID, r.component.TagFormat)
	}
	return err
}

// hasNeighbours reports whether the component is in a subfolder of a repository that holds other components.
func (r *release) hasNeighbours(ctx context.Context) bool {
	if r.realDir == r.root {
		return false
	}
	all, _ := r.Catalog.Components(ctx) // Those that cannot be listed are not known to be there.
	return slices.ContainsFunc(all, func(other component.Component) bool {
		dir, err := r.Catalog.LocalDir(ctx, other)
		if err == nil {
			dir, err = r.Files.RealPath(dir)
		}
		return err == nil && dir != r.realDir && r.Catalog.GitRoot(dir) == r.root
	})
}
