package release

import (
	"context"
	"slices"

	"homeboy/domain/extension"
	"homeboy/domain/extensionrun"
	"homeboy/domain/fault"
)

const githubBuiltin = "github-release"

// checkActions finds the steps that are sure to fail, perhaps once the tag is public.
func (r *release) checkActions(ctx context.Context) (problems []error) {
	steps := slices.DeleteFunc(slices.Clone(r.steps), r.finished)
	for i, step := range steps {
		if err := r.checkStep(ctx, step, steps[:i]); err != nil {
			problems = append(problems, err)
		}
		if awaited := r.awaitedByGitHub(steps, i); awaited != "" {
			problems = append(problems, badStep("step %q would run before GitHub has the tag: make it need %q", step.ID, awaited))
		}
	}
	return problems
}

// awaitedByGitHub names a tag or push step that should come before a GitHub release, and comes after it.
func (r *release) awaitedByGitHub(steps []Step, at int) string {
	if action, _ := steps[at].work.extension.Action(steps[at].work.action); action.Builtin != githubBuiltin || !r.config.bumps() {
		return ""
	}
	pushed := slices.ContainsFunc(steps[:at], func(step Step) bool { return step.isPublic() && !step.work.publishes() })
	if push := indexOfKind(steps, kindPush); push > at && !pushed {
		return steps[push].ID
	}
	if tag := indexOfKind(steps, kindTag); tag > at {
		return steps[tag].ID
	}
	return ""
}

// checkPackage asks the publishers again, now that the running step has made the artifacts.
func (r *release) checkPackage(ctx context.Context) error {
	later := slices.DeleteFunc(slices.Clone(r.steps), r.finished)[1:]
	for i, step := range later {
		if !step.work.publishes() {
			continue
		}
		if err := r.checkStep(ctx, step, later[:i]); err != nil {
			return err
		}
	}
	return nil
}

// checkStep is told which steps have yet to run before this one.
func (r *release) checkStep(ctx context.Context, step Step, before []Step) (err error) {
	switch {
	case step.Status != Ready:
	case step.work.kind == kindRun:
		var run extensionrun.Run
		if run, err = r.runOf(ctx, step.work); err == nil {
			err = r.Runner.CheckRun(ctx, run)
		}
	case step.work.action != "":
		err = r.checkAction(ctx, step.work, before)
	}
	if err == nil {
		return nil
	}
	cause := fault.From(err)
	if r.request.DryRun && (cause.Code == fault.RemoteCommandFailed || cause.Code == fault.GitCommandFailed) {
		r.warn("could not tell whether step %q can work, and a real run would stop here: %s", step.ID, cause.Message)
		return nil
	}
	refusal := fault.Invalid("release.steps", "step %q cannot work: %s", step.ID, cause.Message)
	if refusal.Hints = cause.Hints; step.work.publishes() {
		refusal = refusal.Hint("To release without publishing, add --skip-publish.")
	}
	return refusal
}

func (r *release) checkAction(ctx context.Context, w work, before []Step) error {
	use, err := r.actionOf(ctx, w)
	if err != nil {
		return err
	}
	if r.awaitsArtifacts(before) {
		use.Payload = use.Payload.With("release", r.facts().Without("artifacts"))
	}
	if err := r.Runner.CheckAction(ctx, use); err != nil {
		return err
	}
	action, _ := w.extension.Action(w.action)
	if action.Type != extension.ActionAPI {
		return nil
	}
	loggedIn, err := r.Runner.API.Authenticated(ctx, *use.Project)
	switch {
	case loggedIn, err != nil:
		return err
	case action.RequiresAuth:
		return fault.Invalid("auth", "there is no login to project %q", use.Project.ID).Hint("Log in with: homeboy auth login --project %s", use.Project.ID)
	}
	r.warn("the action %s of %q may fail, as a login to project %q is missing", w.action, w.extension.ID, use.Project.ID)
	return nil
}

// awaitsArtifacts reports whether one of the steps may yet list an artifact, or make one that is listed.
func (r *release) awaitsArtifacts(steps []Step) bool {
	absent := slices.ContainsFunc(r.journal.Artifacts, func(one artifact) bool { return !r.exists(one.Path) })
	return slices.ContainsFunc(steps, func(step Step) bool {
		runsCode := step.work.kind == kindBuild || step.work.extension.ID != ""
		return step.work.packs() || absent && runsCode
	})
}
