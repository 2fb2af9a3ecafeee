package release

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"homeboy/domain/capture"
	"homeboy/domain/checks"
	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// prepare chooses the version, drafts every edit in memory and checks every
// precondition. It gives the reason if there is nothing to release.
func (r *release) prepare(ctx context.Context) (skipped string, err error) {
	if err := cmp.Or(r.requireNoneUnfinished(), r.survey(ctx)); err != nil {
		return "", err
	}
	r.journal = journal{Branch: r.status.Branch, Base: r.status.Head, Staged: r.status.Staged, SkipPublish: r.request.SkipPublish}
	problems := r.planSteps()
	if !r.config.Enabled {
		_, _ = r.chooseVersion(ctx) // only to be shown, as nothing will run
		return "", fault.Several(problems)
	}

	// Every other check would only trip over half-merged files.
	if unsettled := under("working_tree", r.checkSettled(ctx)); len(unsettled) > 0 {
		return "", fault.Several(append(problems, unsettled...))
	}
	problems = append(problems, under("remote_sync", r.checkRemote(ctx))...)
	skipped, unversioned := r.chooseVersion(ctx)
	if problems = append(problems, unversioned...); skipped != "" {
		return skipped, fault.Several(problems)
	}
	problems = slices.Concat(problems,
		r.draft(ctx),
		under("version", r.checkTagFree(ctx)),
		r.checkActions(ctx),
		under("remote_sync", r.checkDestination(ctx)),
		under("working_tree", r.checkTree()),
		under("working_tree", r.checkRecordable(ctx)...),
		under("code_quality", r.checkQuality(ctx, checks.Lint), r.checkQuality(ctx, checks.Test)),
	)
	return "", cmp.Or(ctx.Err(), fault.Several(problems))
}

// under files problems under the name of a precondition, and drops the nil ones.
func under(field string, problems ...error) (filed []error) {
	for _, problem := range problems {
		if problem != nil {
			cause := fault.From(problem)
			refusal := fault.Invalid(field, "%s", cause.Message)
			refusal.Hints = cause.Hints
			filed = append(filed, refusal)
		}
	}
	return filed
}

func (r *release) requireNoneUnfinished() error {
	left, found, err := r.readJournal()
	if !found || left.Undone {
		return err
	}
	return fault.Invalid("release", "the release of %s %s is unfinished; finish it with --recover", r.component.ID, left.Version).
		Hint("Run: %s", r.recoverCommand()).Hint("%s", r.abandonHint())
}

// remoteOf picks the upstream's remote, else origin, else the first.
func remoteOf(upstream string, remotes []string) string {
	for _, remote := range remotes {
		if strings.HasPrefix(upstream, remote+"/") {
			return remote
		}
	}
	if slices.Contains(remotes, "origin") {
		return "origin"
	}
	return cmp.Or(remotes...)
}

func (r *release) checkOnBranch() error {
	if r.status.Branch == "" {
		return fault.Invalid("remote_sync", "could not tell what to release: HEAD is detached, on no branch").Hint("Switch to the branch first.")
	}
	return nil
}

// checkRemote also brings the remote's tags, from which the version is counted.
func (r *release) checkRemote(ctx context.Context) error {
	if err := r.checkOnBranch(); err != nil || r.remote == "" {
		return err
	}
	if tagsErr := r.Git.FetchTags(ctx, r.dir); tagsErr != nil {
		if err := r.Git.Fetch(ctx, r.dir); err != nil {
			return fault.Invalid("remote_sync", "could not tell whether %s is behind %s: %v", r.status.Branch, r.remote, err)
		}
		r.warn("could not fetch all tags, so one may differ from the remote's: %v", tagsErr)
	}
	return r.checkNotBehind(ctx, r.upstream())
}

func (r *release) upstream() string { return cmp.Or(r.status.Upstream, r.remote+"/"+r.status.Branch) }

func (r *release) checkNotBehind(ctx context.Context, upstream string) error {
	tip, err := r.resolveIfKnown(ctx, upstream)
	if tip == "" {
		return err
	}
	if current, err := r.Git.Contains(ctx, r.dir, "HEAD", tip); current || err != nil {
		return err
	}
	return fault.Invalid("remote_sync", "%s is behind %s", r.status.Branch, upstream).Hint("Pull first: homeboy git pull %s", r.component.ID)
}

// resolveIfKnown gives "" for a revision that names no commit.
func (r *release) resolveIfKnown(ctx context.Context, revision string) (string, error) {
	commit, err := r.Git.Resolve(ctx, r.dir, revision)
	if errors.Is(err, ports.ErrUnknownRevision) {
		return "", nil
	}
	return commit, err
}

func (r *release) checkTagFree(ctx context.Context) error {
	for _, step := range r.steps {
		if step.work.kind != kindTag || r.journal.Version == "" {
			continue
		}
		name := r.tagName(r.options(step.work))
		if valid, err := r.Git.ValidTagName(ctx, r.dir, name); !valid {
			return cmp.Or(err, error(fault.Invalid("version", "git does not take %q as the name of a tag", name).Hint("Check the tag_format.")))
		}
		taken, err := r.resolveIfKnown(ctx, tagRef(name))
		if err != nil {
			return err
		}
		if taken != "" && (r.config.bumps() || taken != r.status.Head || r.status.Dirty()) {
			return fault.Invalid("version", "the tag %s already exists", name).Hint("Take another bump, or bring the version in the files up to date.").
				Hint("If the tag is another component's, give this one its own: homeboy component set %s --tag_format '%[1]s-v{version}'", r.component.ID)
		}
	}
	return nil
}

func (r *release) checkTree() error {
	if others := except(r.status.Uncommitted(), r.releaseFiles()); len(others) > 0 {
		return fault.Invalid("working_tree", "there are uncommitted changes: %s", firstFew(others)).
			Hint("Commit or stash them. Only the changelog and the version targets may be uncommitted.")
	}
	return nil
}

func (r *release) checkQuality(ctx context.Context, check checks.Kind) error {
	if r.request.SkipChecks {
		return nil
	}
	if offered, err := r.Checks.Offers(r.component, check); !offered {
		return err
	}
	r.Reporter.Progress(r.component.ID, string(check))
	var (
		printed capture.Tail
		status  int
	)
	err := r.watch(ctx, &r.journal.Made, func() (err error) {
		status, err = r.runCheck(ctx, check, checks.Options{Output: &printed})
		return err
	})
	if err = cmp.Or(err, exitFault(string(check), execution.Output{Status: status, Stdout: printed.String()})); err != nil {
		return fault.From(err).Hint("See it with `homeboy %s %s`, or release without checks: --skip-checks", check, r.component.ID)
	}
	return nil
}

func (r *release) runCheck(ctx context.Context, check checks.Kind, options checks.Options) (status int, err error) {
	if check == checks.Test {
		report, err := r.Checks.Test(ctx, r.component, checks.TestOptions{Options: options, AllowNone: true, SkipLint: r.linted})
		if report.NoTests && report.Status == checks.Passed {
			r.warn("no tests ran for %q, so this release is untested", r.component.ID)
		}
		return failure(report.Outcome), err
	}
	report, err := r.Checks.Lint(ctx, r.component, checks.LintOptions{Options: options})
	r.linted = true
	return failure(report.Outcome), err
}

func failure(outcome checks.Outcome) (status int) {
	if outcome.Status == checks.Passed {
		return 0
	}
	return cmp.Or(outcome.ExitCode, 1)
}
