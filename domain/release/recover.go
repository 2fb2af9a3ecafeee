package release

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// searchedCommits is how far back a release commit is looked for.
const searchedCommits = 200

func (r *release) recoverCommand() string {
	words := []string{"homeboy", "release", r.component.ID, "--recover"}
	if r.request.Dir != "" {
		words = append(words, "--path", r.dir)
	}
	if r.request.Deploy {
		words = append(words, "--deploy")
	}
	return shell.Join(words...)
}

func (r *release) abandonHint() string {
	return "To give that release up instead, undo what it did and delete " + r.journalPath
}

// prepareRecovery picks up an unfinished release. The version comes from the
// journal, and the steps from today's config, which may have been mended since.
func (r *release) prepareRecovery(ctx context.Context) (skipped string, err error) {
	left, found, err := r.readJournal()
	if err = cmp.Or(err, r.survey(ctx)); err != nil {
		return "", err
	}
	if err := r.checkSettled(ctx); err != nil {
		return "", err
	}
	current, unsound := r.currentVersion(ctx)
	if found && (!left.Undone || current == left.Previous) {
		r.journal = left
		r.journal.Undone = false
	} else if err := r.adopt(ctx, current, unsound); err != nil {
		return "", err
	}
	r.journal.SkipPublish = r.journal.SkipPublish || r.request.SkipPublish
	if err := fault.Several(append(r.planSteps(), under("remote_sync", r.checkSameBranch())...)); err != nil {
		return "", err
	}
	if err := r.findCommit(ctx); err != nil {
		return "", err
	}
	r.reopenLostWork()
	bumping := indexOfKind(r.steps, kindVersion)
	switch {
	case bumping >= 0 && r.journal.Commit == "" && len(unsound) == 0 && current == r.journal.Previous && !r.keepsBump():
		if err := r.startOver(ctx); err != nil {
			return "", err
		}
	case r.bumpDone():
		if err := r.requireVersionInFiles(); err != nil {
			return "", fault.From(err).Hint("%s", r.abandonHint())
		}
	}
	problems := append(r.checkActions(ctx), under("remote_sync", r.checkDestination(ctx))...)
	if r.journal.Commit == "" {
		problems = append(problems, under("working_tree", r.checkRecordable(ctx)...)...)
	}
	return "", fault.Several(problems)
}

// keepsBump reports whether the version step's work stands although the version
// reads as before, which it does if tags alone give it or the files were bumped ahead.
func (r *release) keepsBump() bool {
	return (r.byTagsAlone() || r.journal.Previous == r.journal.Version) &&
		slices.ContainsFunc(r.journal.Rewrites, func(file rewrite) bool { return !r.holds(file, file.Before) })
}

// adopt starts a journal for a version that is in the files already.
func (r *release) adopt(ctx context.Context, current string, unsound []error) error {
	r.journal = journal{
		Previous: current, Bump: bumpRecover, GitOnly: true,
		Branch: r.status.Branch, Base: r.status.Head, Staged: r.status.Staged, Files: r.releaseFiles(),
	}
	if r.remote != "" {
		if err := r.Git.FetchTags(ctx, r.dir); err != nil {
			r.warn("could not fetch the tags: %v", err)
		}
	}
	return fault.Several(append(under("version", append(unsound, r.claimTags(ctx), r.settle(ctx, current))...), under("changelog", r.readNotes(ctx))...))
}

func (r *release) checkSameBranch() error {
	if r.status.Branch != r.journal.Branch {
		return fault.Invalid("remote_sync", "the release of %s was begun on the branch %s", r.journal.Version, r.journal.Branch).Hint("Switch back to it.")
	}
	return r.checkOnBranch()
}

// findCommit looks for the release commit, which may have been made just before
// the process died, or have been rebased since.
func (r *release) findCommit(ctx context.Context) error {
	tagged, err := r.resolveIfKnown(ctx, tagRef(r.journal.Tag))
	if err != nil {
		return err
	}
	known := cmp.Or(tagged, r.journal.Commit)
	if known != "" {
		held, err := r.Git.Contains(ctx, r.dir, "HEAD", known)
		switch {
		case err != nil:
			return err
		case !held && tagged != "":
			return fault.Invalid("version", "the tag %s is on a commit that %s does not hold", r.journal.Tag, r.status.Branch).
				Hint("If the branch was rebased before the tag was pushed, run `git tag -d %s` and recover again.", r.journal.Tag)
		case !held:
			known = ""
		}
	}
	if known == "" {
		if known, err = r.searchCommit(ctx); err != nil {
			return err
		}
	}
	if known, err = r.ifBumped(ctx, known, tagged != ""); err != nil {
		return err
	}
	r.journal.Commit = known
	if commit := indexOfKind(r.steps, kindCommit); commit >= 0 && known != "" {
		r.journal.Done = including(r.journal.Done, r.steps[commit].ID)
	} else {
		r.reopen(kindCommit)
	}
	return nil
}

// ifBumped gives "" for a commit that lacks the bump, so that another is made.
func (r *release) ifBumped(ctx context.Context, commit string, tagged bool) (string, error) {
	if commit == "" || !r.bumpDone() {
		return commit, nil
	}
	lacking, err := r.lackingBump(ctx, commit)
	switch {
	case len(lacking) == 0:
		return commit, err
	case tagged:
		return "", fault.Invalid("version", "the tag %s is on a commit that lacks version %s in %s", r.journal.Tag, r.journal.Version, firstFew(lacking)).
			Hint("If the tag is not pushed, run `git tag -d %s` and recover again.", r.journal.Tag)
	}
	return "", nil
}

func (r *release) searchCommit(ctx context.Context) (string, error) {
	query := ports.GitLogQuery{Since: r.journal.Base, Limit: searchedCommits}
	if r.journal.GitOnly {
		if query.Since = ""; len(among(r.status.Uncommitted(), r.journal.Files)) > 0 {
			return "", nil
		}
	}
	subject, _, _ := strings.Cut(r.commitMessage(r.options(work{kind: kindCommit, config: r.config.firstConfig(kindCommit)})), "\n")
	log, err := r.Git.Log(ctx, r.dir, query)
	if at := slices.IndexFunc(log, func(commit ports.GitCommit) bool { return commit.Subject == subject }); at >= 0 {
		return log[at].Hash, nil
	}
	return "", err
}

func (r *release) pending(wanted func(Step) bool) bool {
	return slices.ContainsFunc(r.steps, func(step Step) bool { return wanted(step) && !r.finished(step) })
}

func (r *release) reopen(kinds ...kind) {
	for _, step := range r.steps {
		if slices.Contains(kinds, step.work.kind) || step.work.packs() && slices.Contains(kinds, kindPackage) {
			r.journal.Done = except(r.journal.Done, []string{step.ID})
		}
	}
}

// reopenLostWork has steps run again whose results may be gone, while something still needs them.
func (r *release) reopenLostWork() {
	if !r.pending(Step.isPublic) {
		return
	}
	r.reopen(kindTag)
	if slices.ContainsFunc(r.journal.Packed, func(path string) bool { return !r.exists(path) }) {
		r.reopen(kindBuild, kindPackage)
		r.journal.Artifacts, r.journal.Packed = nil, nil
	}
	packs := r.pending(func(step Step) bool { return step.work.packs() })
	if packs && r.journal.Commit != "" && r.journal.Commit != r.status.Head {
		r.warn("HEAD has moved on from the release commit %.7s, and the package is made from the checkout as it is now", r.journal.Commit)
	}
}

// startOver drafts the same version afresh, for files that hold none of the release.
func (r *release) startOver(ctx context.Context) error {
	r.journal.Done = slices.DeleteFunc(r.journal.Done, func(id string) bool {
		at := indexOfID(r.steps, id)
		return at < 0 || !r.steps[at].isPublic()
	})
	r.journal.Rewrites, r.journal.Hooks, r.journal.Base = nil, nil, r.status.Head
	if err := r.readHistory(ctx); err != nil {
		return err
	}
	return fault.Several(r.draft(ctx))
}
