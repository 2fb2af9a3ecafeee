package deploy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"homeboy/domain/fault"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

// guard checks every selected checkout before anything is built. Each step covers
// them all before the next, so that a refusal comes before any pull.
func (r *run) guard(ctx context.Context, sites []*site) error {
	var checkouts []*source
	for _, job := range jobsOf(sites) {
		if !slices.Contains(checkouts, job.source) {
			checkouts = append(checkouts, job.source)
		}
	}
	steps := []func(context.Context, *source) error{r.requireCommitted, r.requireCurrent, r.requireNamedVersion}
	if r.request.finished() {
		steps = steps[len(steps)-1:]
	}
	for _, step := range steps {
		var problems []error
		for _, checkout := range checkouts {
			if err := step(ctx, checkout); err != nil {
				problems = append(problems, err)
			}
		}
		if len(problems) > 0 {
			return joinRefusals(problems)
		}
	}
	return ctx.Err()
}

// joinRefusals reports every problem under the code of the first.
func joinRefusals(problems []error) error {
	joined := *fault.From(problems[0])
	for _, problem := range problems[1:] {
		joined.Message += "; " + problem.Error()
	}
	return &joined
}

func (r *run) requireCommitted(ctx context.Context, checkout *source) error {
	if checkout.scratch != nil {
		return nil
	}
	if checkout.dirErr != nil {
		if r.request.Force {
			return nil // it fails alone, when it comes to be built
		}
		return checkout.dirErr
	}
	const hint = "Commit the work, or ship it as it is with --force."
	status, err := r.Git.Status(ctx, checkout.dir)
	checkout.status = status
	switch id := checkout.component.ID; {
	case r.request.Force:
		return nil
	case errors.Is(err, ports.ErrNotRepository):
		return fault.Invalid("components", "component %q is not in a git repository", id).Hint(hint)
	case err != nil:
		return err
	case status.Dirty():
		return fault.Invalid("components", "component %q has uncommitted changes: %s", id, phrase.FirstFew(status.Uncommitted())).Hint(hint)
	}
	return nil
}

func (r *run) requireCurrent(ctx context.Context, checkout *source) error {
	if checkout.status.Upstream != "" && !r.request.NoPull {
		if err := r.catchUp(ctx, checkout); err != nil {
			return err
		}
	}
	if checkout.status.Head == "" {
		return nil
	}
	var err error
	checkout.ref, err = r.sources.checkout(checkout).Ref(ctx, checkout.status.Head)
	return err
}

func (r *run) catchUp(ctx context.Context, checkout *source) error {
	id := checkout.component.ID
	if err := r.Git.Fetch(ctx, checkout.dir); err != nil && ctx.Err() == nil {
		r.Reporter.Warn(fmt.Sprintf("could not tell whether %q is behind its upstream: %v", id, err))
	}
	status, err := r.Git.Status(ctx, checkout.dir)
	if err != nil || status.Behind == 0 {
		return err
	}
	if !r.request.Pull {
		return fault.Invalid("components", "component %q is %d commits behind %s", id, status.Behind, status.Upstream).
			Hint("Fast-forward it first with --pull, or ship it as it is with --no-pull.")
	}
	if err := r.Git.FastForward(ctx, checkout.dir); err != nil {
		return fault.From(err).Hint("Merge or rebase %q by hand, or ship it as it is with --no-pull.", id)
	}
	r.sources.readVersion(checkout)
	checkout.status, err = r.Git.Status(ctx, checkout.dir)
	return err
}

func (r *run) requireNamedVersion(_ context.Context, checkout *source) error {
	switch wanted, id := r.request.Version, checkout.component.ID; {
	case wanted == "" || wanted == checkout.version || wanted == "v"+checkout.version:
		return nil
	case checkout.origin != fromCheckout:
		return fault.Invalid("version", "the version of %q in %s is %s, not %s", id, checkout.origin, cmp.Or(checkout.version, "not known"), wanted)
	case checkout.version == "":
		return fault.Invalid("version", "the local version of %q is not known, so it cannot be held to %s", id, wanted).
			Hint("Check the component's version_targets.")
	default:
		return fault.Invalid("version", "the local version of %q is %s, not %s", id, checkout.version, wanted).
			Hint("Check out that version first.")
	}
}
