package release

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/repository"
	"homeboy/ports"
)

// gitStep runs one of the steps below, and turns git's refusal into a failure.
func (r *release) gitStep(ctx context.Context, w work, step func(context.Context, stepOptions) (ports.GitOutput, error)) (repository.Outcome, error) {
	action := strings.TrimPrefix(string(w.kind), "git.")
	output, err := step(ctx, r.options(w))
	if err != nil {
		output = ports.GitOutput{Status: 1, Stderr: err.Error()}
	} else {
		err = exitFault("git "+action, execution.Output{Status: output.Status, Stdout: output.Stdout, Stderr: output.Stderr})
	}
	return repository.Outcome{
		ComponentID: r.component.ID, Path: r.dir, Action: action,
		Success: err == nil, ExitCode: output.Status, Stdout: output.Stdout, Stderr: output.Stderr,
	}, err
}

func alreadyDone(format string, args ...any) ports.GitOutput {
	return ports.GitOutput{Stdout: fmt.Sprintf(format+"\n", args...)}
}

func tagRef(name string) string { return "refs/tags/" + name }

func (r *release) commitMessage(options stepOptions) string {
	return cmp.Or(options.Message, "release: v"+r.journal.Version)
}

func (r *release) tagName(options stepOptions) string {
	return cmp.Or(options.Name, options.TagFormat, r.journal.Tag)
}

func (r *release) pushesTags(options stepOptions) bool { return options.Tags == nil || *options.Tags }

func (r *release) commit(ctx context.Context, options stepOptions) (output ports.GitOutput, err error) {
	status, err := r.Git.Status(ctx, r.root)
	if err != nil {
		return output, err
	}
	if options.AddAll {
		r.journal.Files = including(r.journal.Files, r.journal.Made...)
	}
	selected := ports.GitPaths{Only: among(status.Uncommitted(), r.journal.Files)}
	if len(selected.Only) > 0 {
		if output, err = r.Git.Stage(ctx, r.root, selected); err != nil || output.Status != 0 {
			return output, err
		}
	}
	switch {
	case options.AddStaged:
		output, err = r.Git.Commit(ctx, r.root, r.commitMessage(options), ports.GitPaths{})
	case len(selected.Only) > 0:
		output, err = r.Git.Commit(ctx, r.root, r.commitMessage(options), selected)
	default:
		output = alreadyDone("Nothing to commit")
	}
	if err == nil && output.Status == 0 && r.journal.Commit == "" {
		r.journal.Commit, err = r.Git.Resolve(ctx, r.dir, "HEAD")
	}
	return output, err
}

func (r *release) tag(ctx context.Context, options stepOptions) (output ports.GitOutput, err error) {
	name := r.tagName(options)
	if !r.request.Recover || r.journal.Commit == "" {
		if r.journal.Commit, err = r.Git.Resolve(ctx, r.dir, "HEAD"); err != nil {
			return output, err
		}
	}
	tagged, err := r.resolveIfKnown(ctx, tagRef(name))
	switch {
	case err != nil:
	case tagged == r.journal.Commit:
		r.foundTag, output = true, alreadyDone("The tag %s is on the release commit already", name)
	case tagged != "":
		err = fmt.Errorf("the tag %s is on another commit than the release, %.7s", name, tagged)
	default:
		output, err = r.Git.TagCommit(ctx, r.dir, name, cmp.Or(options.Message, "Release "+name), r.journal.Commit)
	}
	if err != nil || output.Status != 0 || !options.Push {
		return output, err
	}
	r.pushed = true
	return r.Git.PushTag(ctx, r.dir, r.remote, name)
}

func (r *release) push(ctx context.Context, options stepOptions) (ports.GitOutput, error) {
	push := ports.GitPush{FollowTags: r.pushesTags(options)}
	if r.status.Upstream == "" {
		push.SetUpstream = r.remote
	}
	output := alreadyDone("%s has the release commit already", r.remote)
	if !r.request.Recover || !r.landed(ctx) {
		var err error
		r.pushed = true
		if output, err = r.Git.PushAtomically(ctx, r.dir, push); err != nil || output.Status != 0 {
			return output, err
		}
	}
	if !push.FollowTags || !r.foundTag && !r.request.Recover {
		return output, nil
	}
	// A tag does not follow if it is lightweight, or if the branch needed no push.
	if local, err := r.resolveIfKnown(ctx, tagRef(r.journal.Tag)); local == "" {
		return output, err
	} else if remote, err := r.Git.RemoteRef(ctx, r.dir, r.remote, tagRef(r.journal.Tag)); err != nil || remote == local {
		return output, err
	}
	r.pushed = true
	return r.Git.PushTag(ctx, r.dir, r.remote, r.journal.Tag)
}

// landed reports whether the remote's branch is known to hold all that the release committed.
func (r *release) landed(ctx context.Context) bool {
	tip := cmp.Or(r.journal.Commit, "HEAD")
	if first := indexOfKind(r.steps, kindCommit); slices.ContainsFunc(r.steps[first+1:], func(step Step) bool { return step.work.kind == kindCommit }) {
		tip = "HEAD"
	}
	if r.Git.Fetch(ctx, r.dir) != nil {
		return false // the push will say what is wrong
	}
	held, err := r.Git.Contains(ctx, r.dir, cmp.Or(r.status.Upstream, r.remote+"/"+r.status.Branch), tip)
	return held && err == nil
}
