// Package changes tells what has happened in a component since its last release.
package changes

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/Masterminds/semver/v3"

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
}

// Baseline finds the checkout's last release. It fetches nothing.
func (c Checkout) Baseline(ctx context.Context) (Baseline, error) {
	tags, err := c.Git.Tags(ctx, c.Dir)
	if err != nil {
		return Baseline{}, err
	}
	latest, tagged := c.latestTag(tags)
	baseline := Baseline{Source: FromTag, Ref: latest.Name, LatestTag: latest.Name, TaggedVersion: tagged, commit: latest.Commit}
	if latest.Name != "" && (c.Version == "" || tagged == c.Version) {
		return baseline, nil
	}
	recent, err := c.Git.Log(ctx, c.Dir, ports.GitLogQuery{Limit: searchedCommits})
	if err != nil {
		return Baseline{}, err
	}
	lack := "there is no version tag"
	if latest.Name != "" {
		lack = fmt.Sprintf("the latest tag, %s, is not version %s", latest.Name, c.Version)
	}
	switch release := c.versionCommit(recent, tags); {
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
	latest, tagged := c.latestTag(tags)
	return Baseline{Source: FromTag, Ref: ref, LatestTag: latest.Name, TaggedVersion: tagged, commit: commit}, err
}

// Ref names a commit by its highest version tag, or else by its short hash.
func (c Checkout) Ref(ctx context.Context, commit string) (string, error) {
	const shortHash = 7
	tags, err := c.Git.Tags(ctx, c.Dir)
	var here []ports.GitTag
	for _, tag := range tags {
		if tag.Commit == commit {
			here = append(here, tag)
		}
	}
	latest, _ := c.latestTag(here)
	return cmp.Or(latest.Name, commit[:min(len(commit), shortHash)]), err
}

// TagName names the tag of a version, given a component's tag_format.
func TagName(format, version string) string {
	return strings.NewReplacer("{{version}}", version, "{version}", version).Replace(cmp.Or(format, "v{version}"))
}

func (c Checkout) latestTag(tags []ports.GitTag) (latest ports.GitTag, version string) {
	var highest *semver.Version
	for _, tag := range tags {
		if tagged := c.versionOf(tag.Name); tagged != nil && (highest == nil || tagged.GreaterThan(highest)) {
			highest, latest, version = tagged, tag, tagged.Original()
		}
	}
	return latest, version
}

// versionOf returns nil for a tag that is not one of this component's versions.
func (c Checkout) versionOf(tag string) *semver.Version {
	text := strings.TrimPrefix(tag, "v")
	if prefix, suffix, formatted := strings.Cut(c.TagFormat, "{version}"); formatted {
		inner, opens := strings.CutPrefix(tag, strings.TrimSuffix(prefix, "{"))
		inner, closes := strings.CutSuffix(inner, strings.TrimPrefix(suffix, "}"))
		if text = inner; !opens || !closes {
			return nil
		}
	}
	version, _ := semver.StrictNewVersion(text) // nil if it is none
	return version
}

// versionCommit finds the newest commit that is titled like a release,
// preferring one of the current version.
func (c Checkout) versionCommit(commits []ports.GitCommit, tags []ports.GitTag) (newest ports.GitCommit) {
	title := regexp.MustCompile(`(?i)^(?:release:?\s*v?|chore(?:\([^)]*\))?:\s*(?:release|bump version to)\s+v?|v|bump version to\s+v?|version\s+v?)` +
		`(\d+\.\d+\.\d+(?:-[0-9a-z.-]+)?)(?:\s|$)`)
	for _, commit := range commits {
		subject := commit.Subject
		if own := c.versionOf(strings.TrimPrefix(subject, "release: ")); own != nil && strings.HasPrefix(subject, "release: ") {
			subject = "release: " + own.Original()
		}
		if match := title.FindStringSubmatch(subject); match != nil && !c.releasesAnother(commit, match[1], tags) {
			if match[1] == c.Version {
				return commit
			}
			if newest.Hash == "" {
				newest = commit
			}
		}
	}
	return newest
}

// releasesAnother reports whether a release commit is tagged as another component's.
func (c Checkout) releasesAnother(commit ports.GitCommit, version string, tags []ports.GitTag) bool {
	named := func(own bool) bool {
		return slices.ContainsFunc(tags, func(tag ports.GitTag) bool {
			return tag.Commit == commit.Hash && strings.Contains(tag.Name, version) && (c.versionOf(tag.Name) != nil) == own
		})
	}
	return version != c.Version && named(false) && !named(true)
}
