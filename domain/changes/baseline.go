// Package changes tells what has happened in a component since its last release.
package changes

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/version"
	"homeboy/ports"
)

// How far back to look when no tag marks the current version.
const (
	searchedCommits = 200
	fallbackCommits = 10
)

// Source says how a baseline was found.
type Source string

// The sources of a baseline, from the surest.
const (
	FromTag           Source = "tag"
	FromVersionCommit Source = "version_commit"
	FromLastCommits   Source = "last_n_commits"
)

// Baseline is the point from which changes count.
type Baseline struct {
	Source Source
	// Ref is a tag or a commit. It is empty for FromLastCommits.
	Ref string
	// LatestTag is the highest version tag that is reachable from HEAD, if any.
	LatestTag string
	// TaggedVersion is the version that LatestTag names.
	TaggedVersion string
	// Warning is set unless the baseline is the tag of the current version.
	Warning string
	// Unknown is true for a shallow clone that stops short of any release.
	Unknown bool

	// commit is the full hash of Ref, if known.
	commit string
}

// Depth is the part of ports.GitChanges that knows a shallow clone.
type Depth interface {
	Shallow(ctx context.Context, dir string) (bool, error)
}

// Checkout is a component's folder in a repository that has commits.
type Checkout struct {
	Git ports.Git
	// Clone tells whether history is missing. Without it, none is taken to be.
	Clone Depth
	Dir   string
	// Version is the one now in its files, if known.
	Version string
	// TagFormat is the component's tag_format.
	TagFormat string
	// ID is the component's, by which a tag may name it.
	ID string
}

// Baseline finds the checkout's last release. It fetches nothing.
func (c Checkout) Baseline(ctx context.Context) (Baseline, error) {
	return c.baseline(ctx, func(string) bool { return true })
}

// baseline finds the last release among the versions that count.
func (c Checkout) baseline(ctx context.Context, counts func(version string) bool) (Baseline, error) {
	tags, err := c.Git.Tags(ctx, c.Dir)
	if err != nil {
		return Baseline{}, err
	}
	own := slices.DeleteFunc(c.own(ctx, tags), func(tag version.Tag) bool { return !counts(tag.Version) })
	latest := own.Latest()
	current, tagged := own.Of(c.Version)
	// For a component in a subfolder, a higher tag is that of another.
	if tagged && current != latest && (!c.owner(ctx).AtTop() || c.follows(ctx, current, latest)) {
		latest = current
	}
	baseline := atTag(latest)
	if latest.Name != "" && (c.Version == "" || !counts(c.Version) || version.Same(latest.Version, c.Version)) {
		return baseline, nil
	}
	if !tagged && counts(c.Version) {
		if elsewhere, err := c.tagElsewhere(ctx); err != nil || elsewhere.Name != "" {
			return atTag(elsewhere), err
		}
	}
	recent, err := c.Git.Log(ctx, c.Dir, ports.GitLogQuery{Limit: searchedCommits})
	if err != nil {
		return Baseline{}, err
	}
	lack := "there is no version tag"
	if latest.Name != "" {
		lack = fmt.Sprintf("the latest tag, %s, is not version %s", latest.Name, c.Version)
	}
	later := func(released string) bool {
		return counts(released) && (released == c.Version || !version.Higher(latest.Version, released))
	}
	switch release := c.versionCommit(ctx, recent, tags, later); {
	case release.Hash != "":
		baseline.Source, baseline.Ref, baseline.commit = FromVersionCommit, release.ShortHash, release.Hash
		baseline.Warning = fmt.Sprintf("%s, so changes count from the release commit %s", lack, release.ShortHash)
	case latest.Name != "":
		baseline.Warning = lack + ", but changes count from it"
	default:
		baseline.Source = FromLastCommits
		baseline.Warning = fmt.Sprintf("%s and no release commit, so the last %d commits count as changes", lack, fallbackCommits)
		if baseline.Unknown, err = c.shallow(ctx); baseline.Unknown {
			baseline.Warning = "could not tell what is unreleased: this is a shallow clone with no version tag. " + deepenHint
		}
	}
	return baseline, err
}

func atTag(tag version.Tag) Baseline {
	return Baseline{Source: FromTag, Ref: tag.Name, LatestTag: tag.Name, TaggedVersion: tag.Version, commit: tag.Commit}
}

// follows reports whether a tag was made after a higher one, such as a beta that was given up.
func (c Checkout) follows(ctx context.Context, tag, higher version.Tag) bool {
	sinceTag, tagErr := c.Git.Log(ctx, c.Dir, ports.GitLogQuery{Since: tag.Commit})
	sinceHigher, higherErr := c.Git.Log(ctx, c.Dir, ports.GitLogQuery{Since: higher.Commit, Limit: len(sinceTag) + 1})
	return tagErr == nil && higherErr == nil && len(sinceHigher) > len(sinceTag)
}

// tagElsewhere finds the tag of the current version where HEAD does not reach it.
func (c Checkout) tagElsewhere(ctx context.Context) (version.Tag, error) {
	if c.Version == "" {
		return version.Tag{}, nil
	}
	all, err := c.allTags(ctx)
	tag, found := c.own(ctx, all).Of(c.Version)
	if !found {
		return tag, err
	}
	// In a shallow clone, the commits between may just be missing.
	if shallow, err := c.shallow(ctx); shallow || err != nil {
		return version.Tag{}, err
	}
	return tag, nil
}

// Since lists the commits after a baseline, with the files of each.
func (c Checkout) Since(ctx context.Context, baseline Baseline) ([]ports.GitCommit, error) {
	query := baseline.Query()
	query.Files = true
	return c.Git.Log(ctx, c.Dir, query)
}

// Query selects the commits after the baseline.
func (b Baseline) Query() ports.GitLogQuery {
	if b.Source == FromLastCommits {
		return ports.GitLogQuery{Limit: fallbackCommits}
	}
	// A branch or a file may have the same name as the tag.
	return ports.GitLogQuery{Since: b.commit}
}

// BaselineAt is a baseline that the user chose: a ref, and the commit that it names.
func (c Checkout) BaselineAt(ctx context.Context, ref, commit string) (Baseline, error) {
	tags, err := c.Git.Tags(ctx, c.Dir)
	baseline := atTag(c.own(ctx, tags).Latest())
	baseline.Ref, baseline.commit = ref, commit
	return baseline, err
}

// Ref names a commit by its highest version tag, or else by its short hash.
func (c Checkout) Ref(ctx context.Context, commit string) (string, error) {
	const shortHash = 7
	tags, err := c.Git.Tags(ctx, c.Dir)
	latest := slices.DeleteFunc(c.own(ctx, tags), func(tag version.Tag) bool { return tag.Commit != commit }).Latest()
	return cmp.Or(latest.Name, commit[:min(len(commit), shortHash)]), err
}

// TagName names the tag of a version, given a component's tag_format.
func TagName(format, named string) string {
	return strings.NewReplacer("{{version}}", named, "{version}", named).Replace(cmp.Or(format, version.DefaultTagFormat))
}

// versionCommit finds the newest commit that is titled like the release of a
// version that counts, preferring one of the current version.
func (c Checkout) versionCommit(ctx context.Context, commits []ports.GitCommit, tags []ports.GitTag, counts func(string) bool) (newest ports.GitCommit) {
	title := regexp.MustCompile(`(?i)^(?:release:?\s*v?|chore(?:\([^)]*\))?:\s*(?:release|bump version to)\s+v?|v|bump version to\s+v?|version\s+v?)` +
		`(\d+\.[0-9a-z.+-]*[0-9a-z])(?:\s|$)`)
	own := c.own(ctx, tags)
	for _, commit := range commits {
		var released string
		if match := title.FindStringSubmatch(commit.Subject); match != nil {
			released = match[1]
		} else if name, named := strings.CutPrefix(commit.Subject, "release: "); named {
			released = c.own(ctx, []ports.GitTag{{Name: name}}).Latest().Version
		}
		if !version.Valid(released) || !counts(released) {
			continue
		}
		if released == c.Version {
			return commit
		}
		if newest.Hash == "" && !releasesAnother(commit, released, tags, own) {
			newest = commit
		}
	}
	return newest
}

// releasesAnother reports whether a release commit is tagged as another component's.
func releasesAnother(commit ports.GitCommit, released string, tags []ports.GitTag, own version.Tags) bool {
	marks := func(tag ports.GitTag) bool { return tag.Commit == commit.Hash && strings.Contains(tag.Name, released) }
	return slices.ContainsFunc(tags, marks) && !slices.ContainsFunc(own, func(tag version.Tag) bool { return marks(tag.GitTag) })
}
