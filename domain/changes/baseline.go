// Package changes tells what has happened in a component since its last release.
package changes

import (
	"cmp"
	"context"
	"regexp"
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
}

// Checkout is a component's folder in a repository that has commits.
type Checkout struct {
	Git ports.Git
	Dir string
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
	if latest != "" && (c.Version == "" || tagged == c.Version) {
		return Baseline{Source: FromTag, Ref: latest, LatestTag: latest}, nil
	}
	recent, err := c.Git.Log(ctx, c.Dir, ports.GitLogQuery{Limit: searchedCommits})
	if err != nil {
		return Baseline{}, err
	}
	if commit := c.versionCommit(recent); commit != "" {
		return Baseline{Source: FromVersionCommit, Ref: commit, LatestTag: latest}, nil
	}
	if latest != "" {
		return Baseline{Source: FromTag, Ref: latest, LatestTag: latest}, nil
	}
	return Baseline{Source: FromLastCommits}, nil
}

// Since lists the commits after a baseline, with the files of each.
func (c Checkout) Since(ctx context.Context, baseline Baseline) ([]ports.GitCommit, error) {
	query := ports.GitLogQuery{Since: baseline.Ref, Files: true}
	if baseline.Source == FromLastCommits {
		query.Limit = fallbackCommits
	}
	return c.Git.Log(ctx, c.Dir, query)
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
	name, _ := c.latestTag(here)
	return cmp.Or(name, commit[:min(len(commit), shortHash)]), err
}

func (c Checkout) latestTag(tags []ports.GitTag) (name, version string) {
	var highest *semver.Version
	for _, tag := range tags {
		if tagged := c.versionOf(tag.Name); tagged != nil && (highest == nil || tagged.GreaterThan(highest)) {
			highest, name, version = tagged, tag.Name, tagged.Original()
		}
	}
	return name, version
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
func (c Checkout) versionCommit(commits []ports.GitCommit) string {
	title := regexp.MustCompile(`(?i)^(?:release:?\s*v?|chore(?:\([^)]*\))?:\s*(?:release|bump version to)\s+v?|v|bump version to\s+v?|version\s+v?)` +
		`(\d+\.\d+\.\d+(?:-[0-9a-z.-]+)?)(?:\s|$)`)
	newest := ""
	for _, commit := range commits {
		if match := title.FindStringSubmatch(commit.Subject); match != nil {
			if match[1] == c.Version {
				return commit.ShortHash
			}
			newest = cmp.Or(newest, commit.ShortHash)
		}
	}
	return newest
}
