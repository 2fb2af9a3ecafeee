package release

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// destination is the remote's branch that a release goes to.
type destination struct {
	branch string
	// tracking names what is known of it here.
	tracking string
}

// findDestination gives the branch of the same name, unless the branch tracks
// another. That may be its counterpart or only where it started, so push.default has to say.
func (r *release) findDestination(ctx context.Context) (destination, error) {
	branch := r.status.Branch
	namesake := destination{branch, r.remote + "/" + branch}
	inspector, able := r.Git.(ports.GitInspector)
	if !able {
		return destination{branch, cmp.Or(r.status.Upstream, namesake.tracking)}, nil
	}
	var unread error
	setting := func(key string) string {
		value, err := inspector.Setting(ctx, r.dir, key)
		unread = errors.Join(unread, err)
		return value
	}
	if usual := cmp.Or(setting("branch."+branch+".pushRemote"), setting("remote.pushDefault"), r.remote); usual != r.remote {
		r.warn("git push would go to %s, but the release goes to %s, which it is checked against", usual, r.remote)
	}
	if r.status.Upstream == "" || setting("branch."+branch+".remote") != r.remote {
		return namesake, unread
	}
	tracked := strings.TrimPrefix(setting("branch."+branch+".merge"), "refs/heads/")
	switch mode := setting("push.default"); {
	case tracked == branch, mode == "upstream", mode == "tracking":
		return destination{tracked, r.status.Upstream}, unread
	case mode == "current", unread != nil:
		return namesake, unread
	}
	return namesake, fault.Invalid("remote_sync", "could not tell where to push: %s tracks %s, which has another name", branch, r.status.Upstream).
		Hint("To release to %s, run: git config push.default upstream", r.status.Upstream).
		Hint("To release to %s, run: %s", namesake.tracking, shell.Join("git", "push", "--set-upstream", r.remote, branch))
}

// checkDestination refuses a push that is sure to fail, before there is a commit and a tag.
func (r *release) checkDestination(ctx context.Context) error {
	if r.status.Branch == "" || r.remote == "" || !r.pending(func(step Step) bool { return step.work.kind == kindPush }) {
		return nil
	}
	to, err := r.findDestination(ctx)
	if err != nil || r.request.Recover || to.tracking == r.upstream() {
		return err
	}
	return r.checkNotBehind(ctx, to.tracking)
}

func (r *release) pushesTags(options stepOptions) bool { return options.Tags == nil || *options.Tags }

// push names the remote and each ref, so that git's settings add none and drop none.
func (r *release) push(ctx context.Context, options stepOptions) (output ports.GitOutput, err error) {
	to, err := r.findDestination(ctx)
	if err != nil {
		return output, err
	}
	var tags []string
	if r.pushesTags(options) {
		if tags, err = r.unpushedTags(ctx); err != nil {
			return output, err
		}
	}
	if r.request.Recover && r.landed(ctx, to) {
		output = alreadyDone("%s has the release commit already", r.remote)
		for _, name := range tags {
			r.pushed = true
			if output, err = r.Git.PushTag(ctx, r.dir, r.remote, name); err != nil || output.Status != 0 {
				break
			}
		}
		return output, err
	}
	push := ports.GitPush{FollowTags: r.pushesTags(options), Remote: r.remote, Branch: to.branch, Tags: strings.Join(tags, " ")}
	if r.status.Upstream == "" {
		push.SetUpstream = r.remote
	}
	r.pushed = true
	return r.Git.PushAtomically(ctx, r.dir, push)
}

// unpushedTags lists the release's own tags that are made by now.
func (r *release) unpushedTags(ctx context.Context) (unpushed []string, err error) {
	names := []string{r.journal.Tag}
	for _, step := range r.steps {
		if step.work.kind == kindTag {
			names = including(names, r.tagName(r.options(step.work)))
		}
	}
	for _, name := range names {
		local, err := r.resolveIfKnown(ctx, tagRef(name))
		var remote string
		// The remote may have an older tag of the same commit, which a push could not replace.
		if local != "" && (r.foundTag || r.request.Recover || indexOfKind(r.steps, kindTag) < 0) {
			remote, err = r.Git.RemoteRef(ctx, r.dir, r.remote, tagRef(name))
		}
		if err != nil {
			return nil, err
		}
		if local != remote {
			unpushed = append(unpushed, name)
		}
	}
	return unpushed, nil
}

// landed reports whether the remote's branch is known to hold all that the release committed.
func (r *release) landed(ctx context.Context, to destination) bool {
	tip := cmp.Or(r.journal.Commit, "HEAD")
	if first := indexOfKind(r.steps, kindCommit); slices.ContainsFunc(r.steps[first+1:], func(step Step) bool { return step.work.kind == kindCommit }) {
		tip = "HEAD"
	}
	if r.Git.Fetch(ctx, r.dir) != nil {
		return false // the push will say what is wrong
	}
	held, err := r.Git.Contains(ctx, r.dir, to.tracking, tip)
	return held && err == nil
}
