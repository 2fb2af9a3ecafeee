package cirun

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"homeboy/ports"
)

const firstDepth = 50

// requireHead keeps a pull request from passing on the strength of other code.
func (r *run) requireHead(ctx context.Context) error {
	head := r.pull.HeadSHA
	if head == "" || r.Checkout == nil {
		return nil
	}
	// The event pull_request checks out the right commit, unless the workflow asks for the base.
	if at, _ := r.Checkout.Resolve(ctx, r.dir, "HEAD"); r.firstParent(ctx, "HEAD") != "" || !r.pull.Target && at != r.pull.BaseSHA {
		return nil
	}
	lacking := fmt.Errorf("the checkout lacks the pull request's commit %s, so its changes would not be checked; use the event pull_request "+
		"with the usual checkout, or give actions/checkout that commit as its ref if its code may see this job's secrets", head)
	err := r.deepenUntil(ctx, head, func() error {
		if held, err := r.Checkout.Contains(ctx, r.dir, "HEAD", head); held || err != nil {
			return err
		}
		return lacking
	})
	if err != nil && !errors.Is(err, lacking) {
		return fmt.Errorf("%w (%w)", lacking, err)
	}
	return err
}

// firstParent is what a test merge joined the pull request to, or empty if the commit is no such merge.
func (r *run) firstParent(ctx context.Context, commit string) string {
	if parents, _ := r.Checkout.Parents(ctx, r.dir, commit); len(parents) == 2 && parents[1] == r.pull.HeadSHA {
		return parents[0]
	}
	return ""
}

// findBase prefers the test merge to the event, whose base may lag behind the branch.
func (r *run) findBase(ctx context.Context) string {
	if r.Checkout == nil {
		return r.pull.BaseSHA
	}
	base := r.firstParent(ctx, "HEAD")
	if merge := r.Station.Getenv("GITHUB_SHA"); base == "" && merge != "" && !r.pull.Target {
		if _, err := r.Checkout.Resolve(ctx, r.dir, merge); err != nil {
			_ = r.History.Deepen(ctx, r.dir, r.gitLogin(), firstDepth, merge) // Without it, the event's base will do.
		}
		base = r.firstParent(ctx, merge)
	}
	return cmp.Or(base, r.pull.BaseSHA)
}

func (r *run) settleScope(ctx context.Context) {
	if r.inputs.FullScope {
		return
	}
	base, err := r.findBase(ctx), errors.New("the event names no base commit")
	if base != "" {
		err = r.deepenUntil(ctx, base, func() error {
			_, err := r.Changes.MergeBase(ctx, r.dir, base)
			return err
		})
	}
	if err != nil {
		r.say(ports.LevelWarning, "Using the full scope, since no merge base with the pull request's base was found: %v", err)
		r.notice(":warning: Scope: full, since no merge base with the pull request's base was found.")
		return
	}
	r.base = base
	r.notice(":information_source: Scope: changed files only.")
}

// deepenUntil fetches the history of HEAD and a commit in steps, as most branches are short.
func (r *run) deepenUntil(ctx context.Context, commit string, enough func() error) error {
	if enough() == nil {
		return nil
	}
	status, err := r.Git.Status(ctx, r.dir)
	if err != nil {
		return err
	}
	for _, depth := range []int{firstDepth, 10 * firstDepth, 0} {
		// A HEAD that the job made itself is not on the remote.
		if r.History.Deepen(ctx, r.dir, r.gitLogin(), depth, commit, status.Head) != nil {
			if err := r.History.Deepen(ctx, r.dir, r.gitLogin(), depth, commit); err != nil {
				return err
			}
		}
		if err = enough(); err == nil {
			break
		}
	}
	return err
}
