package changes

import (
	"cmp"
	"context"
	"path/filepath"

	"homeboy/domain/version"
	"homeboy/ports"
)

// prefixer is the part of ports.GitActions that tells a subfolder from a repository's top.
type prefixer interface {
	Prefix(ctx context.Context, dir string) (string, error)
}

// own picks the component's tags, which follow its tag_format or else the repository's habit.
func (c Checkout) own(ctx context.Context, tags []ports.GitTag) version.Tags {
	return c.owner(ctx).Own(tags)
}

func (c Checkout) owner(ctx context.Context) version.TagOwner {
	atTop := func() bool {
		git, able := c.Git.(prefixer)
		if !able {
			return false
		}
		prefix, err := git.Prefix(ctx, c.Dir)
		return err == nil && prefix == ""
	}
	return version.TagOwner{Format: c.TagFormat, Names: []string{c.ID, filepath.Base(c.Dir)}, Version: c.Version, AtTop: atTop}
}

func (c Checkout) allTags(ctx context.Context) ([]ports.GitTag, error) {
	if git, able := c.Git.(ports.GitAllTags); able {
		return git.AllTags(ctx, c.Dir)
	}
	return nil, nil
}

// Releases lists the tags of the component's releases so far.
func (c Checkout) Releases(ctx context.Context) (version.Tags, error) {
	reachable, err := c.Git.Tags(ctx, c.Dir)
	if err != nil {
		return nil, err
	}
	releases := c.owner(ctx).Releases(reachable, func() (all []ports.GitTag) {
		all, err = c.allTags(ctx)
		return all
	})
	return releases, err
}

// TagFor names the tag of a version by the tag_format, or else like the tag of the last release.
func (c Checkout) TagFor(ctx context.Context, next string) (string, error) {
	if c.TagFormat != "" {
		return TagName(c.TagFormat, next), nil
	}
	releases, err := c.Releases(ctx)
	last, _ := releases.Of(c.Version)
	return TagName(cmp.Or(last.Format, releases.Latest().Format), next), err
}
