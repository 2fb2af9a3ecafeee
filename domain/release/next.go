package release

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/changes"
	"homeboy/domain/fault"
	"homeboy/domain/version"
)

// history is what the commits say.
type history struct {
	// fresh is since the latest tag, and sinceFinal since the latest that is no prerelease.
	fresh, sinceFinal changes.Unreleased
	// covered is the one of those that this release stands for.
	covered changes.Unreleased
}

// Next is the version that a release would make.
type Next struct {
	ComponentID       string `json:"component_id"`
	CurrentVersion    string `json:"current_version"`
	NewVersion        string `json:"new_version,omitempty"`
	Tag               string `json:"tag,omitempty"`
	BumpType          string `json:"bump_type"`
	ReleasableCommits int    `json:"releasable_commits"`
	SkippedReason     string `json:"skipped_reason,omitempty"`
}

// Next works out the coming version, and neither fetches nor writes. That of an
// unfinished release is the one that --recover would finish.
func (s *Service) Next(ctx context.Context, request Request) (Next, error) {
	r, err := s.open(ctx, request)
	if err != nil {
		return Next{}, err
	}
	left, found, err := r.readJournal()
	if err = cmp.Or(err, r.survey(ctx)); err != nil {
		return Next{}, err
	}
	var skipped string
	if found && !left.Undone {
		r.journal, r.request.Recover = left, true
		r.Reporter.Warn("this release is unfinished; run: " + r.recoverCommand())
	} else {
		var problems []error
		skipped, problems = r.chooseVersion(ctx)
		if err := fault.Several(append(under("remote_sync", r.checkOnBranch()), problems...)); err != nil {
			return Next{}, err
		}
	}
	result := r.result(skipped)
	return Next{
		ComponentID: result.ComponentID, CurrentVersion: r.journal.Previous, NewVersion: result.NewVersion, Tag: result.Tag,
		BumpType: result.BumpType, ReleasableCommits: result.ReleasableCommits, SkippedReason: skipped,
	}, nil
}

// chooseVersion is the one place where the version is computed. With problems,
// it goes as far as it can, so that the later checks can add theirs.
func (r *release) chooseVersion(ctx context.Context) (skipped string, problems []error) {
	asked := cmp.Or(r.request.Bump, r.config.firstOptions(kindVersion).Bump)
	exact := exactVersion(asked)
	current, unsound := r.currentVersion(ctx)
	if current == "" && exact != "" && len(r.component.VersionTargets) == 0 {
		current, unsound = "0.0.0", nil // the first tag of a component that tags alone version
	}
	r.journal.Previous, r.journal.Bump = current, bumpNone
	unsound = append(unsound, r.claimTags(ctx))
	if !r.config.bumps() {
		if r.request.Bump != "" || r.request.Pre != "" {
			r.warn("the configured steps have no version step, so the version stays %s", current)
		}
		return "", under("version", append(unsound, r.settle(ctx, current))...)
	}

	r.journal.Automatic, r.journal.Version = asked == "", exact
	unread := r.readHistory(ctx)
	if problems = slices.Concat(under("version", unsound...), under("remote_sync", unread)); current == "" || unread != nil {
		r.journal.Version = ""
		return "", problems
	}
	recommended := r.history.sinceFinal.Bump(current, r.request.AllowMajor)
	next, err := exact, error(nil)
	if exact != "" {
		r.journal.Bump = string(version.BumpBetween(cmp.Or(r.history.sinceFinal.TaggedVersion, current), exact))
	} else if next, skipped, err = r.raise(ctx, cmp.Or(asked, recommended, string(version.Patch))); skipped != "" {
		return skipped, problems
	}
	if err != nil {
		return "", append(problems, under("version", err)...)
	}
	r.recommend(recommended)
	if since := r.history.fresh; exact == "" && since.Range == since.LatestTag+"..HEAD" && version.Higher(current, since.TaggedVersion) && !version.IsPrerelease(current) {
		r.warn("%s was never tagged, and is passed over; to release it as it is, run: homeboy release %s %[1]s", current, r.component.ID)
	}
	return "", append(problems, under("version", r.settle(ctx, next), r.checkGoesUp())...)
}

// exactVersion gives the version that stands in place of a bump, or "".
func exactVersion(asked string) string {
	if exact := strings.TrimPrefix(asked, "v"); version.Valid(exact) {
		return exact
	}
	return ""
}

// raise applies a bump to the current version, or gives the reason not to.
func (r *release) raise(ctx context.Context, size string) (next, skipped string, err error) {
	bump := version.Bump(strings.ToLower(size))
	r.journal.Bump = string(bump)
	if r.journal.Automatic {
		// A prerelease has already made some of the bump.
		switch bump = bump.Remaining(r.journal.Previous); {
		case len(r.history.covered.Releasable()) == 0:
			r.journal.Bump = bumpNone
			return "", NoReleasableCommits, nil
		case bump == version.Major && !r.request.AllowMajor:
			return "", MajorRequiresFlag, nil
		}
	}
	if next, err = version.Next(r.journal.Previous, bump, r.request.Pre); err != nil {
		return "", "", err
	}
	releases, err := r.checkout().Releases(ctx)
	// A floating tag such as v1.6 says nothing of how the files write the version.
	if strings.Count(r.journal.Previous, ".") == 1 || !strings.HasSuffix(r.journal.Previous, ".0") {
		next = releases.Spell(next)
	}
	return next, "", err
}

// checkGoesUp refuses a version that sites and package managers would take for an older one.
func (r *release) checkGoesUp() error {
	next, since := r.journal.Version, r.history.fresh
	floor := r.journal.Previous
	if version.IsPrerelease(floor) { // Files at 2.0.0-dev may still lead to 1.9.0.
		floor = r.history.sinceFinal.TaggedVersion
	}
	switch {
	case version.Higher(floor, next) && version.Higher(r.journal.Previous, next):
		return fault.Invalid("version", "%s is lower than the current version, %s", next, floor).Hint("Give a higher version.")
	case version.Higher(since.TaggedVersion, next) && !version.Higher(r.journal.Previous, since.TaggedVersion):
		// It may be another component's tag, so this cannot be refused.
		r.warn("%s is lower than the tag %s on this branch; if that tag is another component's, give this one a tag_format", next, since.LatestTag)
	}
	return nil
}

func (r *release) readHistory(ctx context.Context) (err error) {
	checkout, h := r.checkout(), &r.history
	if checkout.Version == r.journal.Version { // The files were bumped ahead of their release.
		checkout.Version = ""
	}
	h.fresh, err = checkout.Unreleased(ctx)
	if h.sinceFinal = h.fresh; err == nil && version.IsPrerelease(r.journal.Previous) {
		h.sinceFinal, err = checkout.SinceFinal(ctx)
	}
	if h.covered = h.sinceFinal; r.request.Pre != "" || version.IsPrerelease(r.journal.Version) {
		h.covered = h.fresh
	}
	if h.covered.Warning != "" {
		r.warn("%s", h.covered.Warning)
	}
	return err
}

func (r *release) recommend(recommended string) {
	covered := r.history.covered
	sizes := []string{string(version.Patch), string(version.Minor), string(version.Major)}
	made := version.Bump(r.journal.Bump).Remaining(r.journal.Previous)
	r.recommendation = &Recommendation{
		LatestTag: covered.LatestTag, Range: covered.Range, Commits: []Commit{}, Reasons: []string{},
		RecommendedBump: recommended, RequestedBump: r.journal.Bump,
		IsUnderbump: recommended != "" && slices.Index(sizes, string(made)) < slices.Index(sizes, string(version.Bump(recommended).Remaining(r.journal.Previous))),
	}
	for _, commit := range covered.Commits {
		category := strings.ToLower(string(commit.Category))
		r.recommendation.Commits = append(r.recommendation.Commits,
			Commit{SHA: commit.ShortHash, Subject: commit.Subject, Type: category, Breaking: commit.Category == changes.Breaking})
		alone := changes.Unreleased{Commits: []changes.Commit{commit}}
		if recommended != "" && alone.Bump(r.journal.Previous, r.request.AllowMajor) == recommended {
			r.recommendation.Reasons = append(r.recommendation.Reasons, fmt.Sprintf("%s %s", commit.ShortHash, commit.Subject))
		}
	}
	if r.recommendation.IsUnderbump {
		r.warn("the commits call for a %s release, not %s", recommended, r.journal.Bump)
	}
}
