package changes

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/version"
)

// Detached is the warning for a checkout that is on no branch.
const Detached = "could not tell what a branch has to release: HEAD is detached"

const deepenHint = "Fetch the rest with: git fetch --unshallow --tags"

// Unreleased is what a release would hold.
type Unreleased struct {
	// LatestTag is the highest version tag, and TaggedVersion the version of that tag.
	// Both are empty before the first release.
	LatestTag, TaggedVersion string
	// Range is as git would take it, such as "v1.2.3..HEAD".
	Range string
	// Commits are newest first, without release commits, reverts and what they revert.
	Commits []Commit
	// Warning is the baseline's, if the count does not start at the current version's tag.
	Warning string
}

// Unreleased lists the commits since the baseline. It fetches nothing, and
// refuses a shallow clone that has no release to count from.
func (c Checkout) Unreleased(ctx context.Context) (Unreleased, error) {
	return c.unreleased(ctx, func(string) bool { return true })
}

// SinceFinal is Unreleased from the last release that is no prerelease.
func (c Checkout) SinceFinal(ctx context.Context) (Unreleased, error) {
	return c.unreleased(ctx, func(released string) bool { return !version.IsPrerelease(released) })
}

func (c Checkout) unreleased(ctx context.Context, counts func(version string) bool) (Unreleased, error) {
	baseline, err := c.baseline(ctx, counts)
	if err != nil {
		return Unreleased{}, err
	}
	if baseline.Unknown {
		return Unreleased{}, fault.Invalid("history", "could not tell what is unreleased: %s is a shallow clone with no version tag", c.Dir).Hint(deepenHint)
	}
	found := Unreleased{LatestTag: baseline.LatestTag, TaggedVersion: baseline.TaggedVersion, Range: baseline.Ref + "..HEAD", Warning: baseline.Warning}
	log, err := c.Git.Log(ctx, c.Dir, baseline.Query())
	if baseline.Source == FromLastCommits {
		found.Range = "HEAD"
		if len(log) < fallbackCommits { // A first release with nothing left out needs no warning.
			found.Warning = ""
		}
	}
	// The commits of prereleases, and of other components' releases, are no changes.
	release := regexp.MustCompile(`^release: \S*\d+\.\d+\S*$`)
	found.Commits = slices.DeleteFunc(Classify(withoutReverted(log)), func(commit Commit) bool { return release.MatchString(commit.Subject) })
	return found, err
}

func (c Checkout) shallow(ctx context.Context) (bool, error) {
	if c.Clone == nil {
		return false, nil
	}
	return c.Clone.Shallow(ctx, c.Dir)
}

// Releasable gives the commits that call for a release.
func (u Unreleased) Releasable() []Commit {
	return slices.DeleteFunc(slices.Clone(u.Commits), func(commit Commit) bool { return !commit.Releasable() })
}

// Bump gives "major", "minor" or "patch", or "" if nothing is releasable.
// Below 1.0.0 a breaking change gives minor, unless major is allowed. From
// 1.0.0 on it gives major, which the caller refuses if it is not allowed.
func (u Unreleased) Bump(current string, allowMajor bool) string {
	has := func(category Category) bool {
		return slices.ContainsFunc(u.Commits, func(commit Commit) bool { return commit.Category == category })
	}
	switch {
	case has(Breaking) && (allowMajor || !strings.HasPrefix(current, "0.")):
		return "major"
	case has(Breaking) || has(Feature):
		return "minor"
	case has(Fix) || has(Other):
		return "patch"
	}
	return ""
}
