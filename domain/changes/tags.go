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
	atTop := func() bool {
		git, able := c.Git.(prefixer)
		if !able {
			return false
		}
		prefix, err := git.Prefix(ctx, c.Dir)
		return err == nil && prefix == ""
	}
	return version.TagOwner{Format: c.TagFormat, Names: []string{c.ID, filepath.Base(c.Dir)}, Version: c.Version, AtTop: atTop}.Own(tags)
}

// onAnyBranch also has the tags that HEAD does not reach: some repositories tag
// a merge into another branch, or a commit that adds built files.
func (c Checkout) onAnyBranch(ctx context.Context) (version.Tags, error) {
	git, able := c.Git.(ports.GitAllTags)
	if !able {
		return nil, nil
	}
	tags, err := git.AllTags(ctx, c.Dir)
	return c.own(ctx, tags), err
}

// Releases lists the component's tags on this branch, or those of any branch if this one has none.
func (c Checkout) Releases(ctx context.Context) (version.Tags, error) {
	tags, err := c.Git.Tags(ctx, c.Dir)
	if own := c.own(ctx, tags); err != nil || len(own) > 0 {
		return own, err
	}
	return c.onAnyBranch(ctx)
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
