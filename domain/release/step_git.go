package release

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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

func (r *release) commit(ctx context.Context, options stepOptions) (output ports.GitOutput, err error) {
	status, err := r.Git.Status(ctx, r.root)
	if err != nil {
		return output, err
	}
	if options.AddAll {
		r.journal.Files = including(r.journal.Files, r.journal.Made...)
	}
	selected := ports.GitPaths{Only: among(status.Uncommitted(), r.journal.Files)}
	if err := r.requireResolved(ctx, selected, options.AddStaged); err != nil {
		return output, err
	}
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
	if err != nil || output.Status != 0 {
		return output, err
	}
	return output, r.acceptCommit(ctx, status.Head)
}

// requireResolved looks for conflicts that hooks and steps have left, in all that the commit will hold.
func (r *release) requireResolved(ctx context.Context, selected ports.GitPaths, withStaged bool) error {
	inspector, able := r.Git.(ports.GitInspector)
	if !able {
		return nil
	}
	var edited, staged []string
	var err error
	if len(selected.Only) > 0 {
		edited, err = inspector.Unresolved(ctx, r.root, selected, true)
	}
	if err == nil && withStaged {
		staged, err = inspector.Unresolved(ctx, r.root, ports.GitPaths{}, false)
	}
	return cmp.Or(err, markersFault(append(edited, except(staged, selected.Only)...)))
}

// acceptCommit journals HEAD as the release commit. A commit of this step that
// lacks the bump is taken back, so that the release can be undone as a whole.
func (r *release) acceptCommit(ctx context.Context, before string) error {
	head, err := r.Git.Resolve(ctx, r.dir, "HEAD")
	if err == nil && r.bumpDone() {
		err = r.requireBumpIn(ctx, head)
	}
	if err == nil {
		r.journal.Commit = cmp.Or(r.journal.Commit, head)
		return nil
	}
	retractor, able := r.Git.(ports.GitRetractor)
	if parent, _ := r.resolveIfKnown(ctx, head+"^"); able && parent == before {
		// Whatever a git hook added shows as changed again, and is reported as left over.
		return errors.Join(err, r.watch(ctx, &r.journal.Made, func() error { return retractor.Retract(ctx, r.dir, head) }))
	}
	return err
}

func (r *release) tag(ctx context.Context, options stepOptions) (output ports.GitOutput, err error) {
	name := r.tagName(options)
	if !r.request.Recover || r.journal.Commit == "" {
		if r.journal.Commit, err = r.Git.Resolve(ctx, r.dir, "HEAD"); err != nil {
			return output, err
		}
	}
	if err := r.requireBumpIn(ctx, r.journal.Commit); err != nil {
		return output, err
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
