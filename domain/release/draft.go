package release

import (
	"context"
	"slices"

	"homeboy/domain/version"
)

// draft puts in the journal every edit that the version step will make.
func (r *release) draft(ctx context.Context) (problems []error) {
	r.journal.Files = including(r.journal.Files, r.releaseFiles()...)
	if !r.config.bumps() {
		return under("changelog", r.readNotes(ctx))
	}
	// chooseVersion has reported unsound targets.
	if _, unsound := r.currentVersion(ctx); r.journal.Version != "" && (len(unsound) == 0 || r.byTagsAlone()) {
		problems = under("version", r.draftTargets()...)
		r.warnOfLeftovers(ctx)
	}
	return append(problems, under("changelog", r.draftChangelog(ctx))...)
}

func (r *release) draftTargets() []error {
	if r.byTagsAlone() {
		r.journal.Bumped = versionData{OldVersion: r.journal.Previous, NewVersion: r.journal.Version, Targets: version.Sites{}}
		return nil
	}
	plan, problems := r.Versions.Plan(r.dir, r.component, r.journal.Version)
	r.journal.Bumped = versionData{OldVersion: plan.From, NewVersion: plan.To, Targets: plan.Targets, SinceTags: plan.SinceTags}
	for _, edit := range plan.Edits {
		r.addRewrite(rewrite{File: r.gitName(edit.Path), Before: edit.Before, After: edit.After})
	}
	return problems
}

func (r *release) rewriteOf(name string) int {
	return slices.IndexFunc(r.journal.Rewrites, func(other rewrite) bool { return other.File == name })
}

func (r *release) addRewrite(next rewrite) {
	if at := r.rewriteOf(next.File); at >= 0 {
		r.journal.Rewrites[at].After = next.After
		return
	}
	r.journal.Rewrites, r.journal.Files = append(r.journal.Rewrites, next), including(r.journal.Files, next.File)
}
