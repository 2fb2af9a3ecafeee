package release

import (
	"fmt"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/jsondoc"
)

// planSteps settles which steps run, and in what order.
func (r *release) planSteps() (problems []error) {
	if len(r.config.Steps) == 0 {
		r.steps, problems = r.defaultSteps()
	} else {
		r.steps, problems = r.configuredSteps()
	}
	if r.journal.SkipPublish {
		r.steps = without(withoutKinds(r.steps, kindCleanup, kindPostRelease), func(step Step) bool { return step.work.packs() || step.work.publishes() })
	}
	if r.journal.GitOnly {
		r.steps = withoutKinds(r.steps, kindVersion, kindBuild, kindChanges, kindPackage, kindPublish, kindCleanup, kindPostRelease, kindRun, kindAction, kindOffered)
	}
	r.noteUnpublished()
	for i, step := range r.steps {
		switch {
		case !r.config.Enabled:
			r.steps[i].Status, r.steps[i].Missing = Disabled, nil
		case step.Status == Missing && !r.request.DryRun:
			problems = append(problems, badStep("step %q is missing %s", step.ID, strings.Join(step.Missing, " and ")))
		}
	}
	return problems
}

func (r *release) defaultSteps() (steps []Step, problems []error) {
	provided := func(stepType string) Step {
		step, err := r.resolve(configuredStep{ID: stepType, Type: stepType})
		if err != nil {
			problems = append(problems, err)
		}
		return step
	}
	then := func(step Step) {
		if len(steps) > 0 {
			step.Needs = []string{steps[len(steps)-1].ID}
		}
		steps = append(steps, step)
	}
	var publishers []extension.Extension
	if !r.journal.SkipPublish && !r.journal.GitOnly {
		publishers = r.publishers()
	}

	then(builtIn(kindVersion))
	if r.builds {
		then(builtIn(kindBuild))
	}
	then(builtIn(kindCommit))
	if len(publishers) > 0 {
		if pack := provided(string(kindPackage)); pack.Status == Ready || pack.work.entry != "" {
			then(pack)
		} else {
			r.warn("no linked extension has the action %s, so there is no package step and nothing to upload", packageAction)
		}
	}
	then(builtIn(kindTag))
	if r.remote != "" {
		then(builtIn(kindPush))
	} else {
		r.warn("the repository has no remote, so there is no push step")
	}

	pushed, cleanup := steps[len(steps)-1].ID, builtIn(kindCleanup)
	for _, ext := range publishers {
		step := provided(publishPrefix + ext.ID)
		step.Needs = []string{pushed}
		steps, cleanup.Needs = append(steps, step), append(cleanup.Needs, step.ID)
	}
	if len(publishers) > 0 {
		steps = append(steps, cleanup)
	}
	return r.withPostRelease(steps), problems
}

func (r *release) configuredSteps() (steps []Step, problems []error) {
	for _, listed := range r.config.Steps {
		step, err := r.resolve(listed)
		if err != nil {
			problems = append(problems, err)
		}
		if pushes := step.work.kind == kindPush || step.work.kind == kindTag && step.isPublic(); pushes && r.remote == "" {
			step.Status, step.Missing = Missing, []string{"a git remote"}
		}
		steps = append(steps, step)
	}
	steps, disorder := arrange(steps)
	r.noteUnpushed(steps)
	return r.withPostRelease(steps), append(problems, disorder...)
}

// noteUnpushed warns of a commit or a tag that is made after the last push.
func (r *release) noteUnpushed(ordered []Step) {
	push := indexOfKind(ordered, kindPush)
	if push < 0 {
		return
	}
	for i, step := range ordered {
		local := step.work.kind == kindCommit || step.work.kind == kindTag && !step.isPublic()
		if local && indexOfKind(ordered[i:], kindPush) < 0 {
			r.warn("step %q runs after the push, so what it makes stays local; have %q need it", step.ID, ordered[push].ID)
		}
	}
}

func (r *release) withPostRelease(steps []Step) []Step {
	if len(steps) == 0 || len(r.hooks(component.PostRelease)) == 0 || indexOfKind(steps, kindPostRelease) >= 0 {
		return steps
	}
	last := builtIn(kindPostRelease)
	last.ID, last.Needs = freeID(steps, last.ID), []string{steps[len(steps)-1].ID}
	return append(steps, last)
}

// isPublic reports whether others can see what the step does.
func (s Step) isPublic() bool {
	options, _ := s.work.options() // checked when the step was resolved
	return s.work.kind == kindPush || s.work.publishes() || s.work.kind == kindTag && options.Push
}

// plan shows the steps with the values of this release filled in.
func (r *release) plan() *Plan {
	plan := &Plan{
		ComponentID: r.component.ID, Enabled: r.config.Enabled, Steps: []Step{},
		Notes: r.journal.Notes, Warnings: r.warnings, Recommendation: r.recommendation,
	}
	for _, step := range r.steps {
		step.Config = r.shownConfig(step.work)
		if step.Label == "" {
			step.Label = r.describe(step.work)
		}
		if r.finished(step) {
			step.Status, step.Label = Disabled, finishedEarlier
		}
		plan.Steps = append(plan.Steps, step)
	}
	if r.config.Enabled {
		plan.Hints = append(plan.Hints, "This is a dry run: nothing was written.")
	} else {
		plan.Hints = append(plan.Hints, disabledHint)
	}
	plan.Hints = append(plan.Hints, r.leftOut()...)
	if r.config.Settings.DryRun {
		plan.Hints = append(plan.Hints, "The component's release.settings.dryRun makes every release a dry run.")
	}
	return plan
}

const disabledHint = "Releases of this component are off. Set its release.enabled to true."

func (r *release) shownConfig(w work) jsondoc.Value {
	config := r.expand(w.config)
	switch w.kind {
	case kindVersion:
		return config.With("bump", jsondoc.NewString(r.journal.Bump)).
			With("from", jsondoc.NewString(r.journal.Previous)).With("to", jsondoc.NewString(r.journal.Version))
	case kindTag:
		return config.With("name", jsondoc.NewString(r.tagName(r.options(w))))
	case kindPush:
		return config.With("tags", jsondoc.NewBool(r.pushesTags(r.options(w))))
	default:
		return config
	}
}

func (r *release) describe(w work) string {
	switch w.kind {
	case kindVersion:
		if r.journal.Bumped.ChangelogPath == "" {
			return fmt.Sprintf("Bump %s to %s", r.journal.Previous, r.journal.Version)
		}
		return fmt.Sprintf("Bump %s to %s, and finalize the changelog", r.journal.Previous, r.journal.Version)
	case kindBuild:
		return "Build " + r.component.ID
	case kindChanges:
		return "List the changes"
	case kindCommit:
		return fmt.Sprintf("Commit %q", r.commitMessage(r.options(w)))
	case kindTag:
		return "Tag " + r.tagName(r.options(w))
	case kindPush:
		return "Push to " + r.remote
	case kindCleanup:
		return "Remove " + distributionFolder
	case kindPostRelease:
		return "Run the post:release hooks"
	default:
		if w.extension.ID == "" {
			return ""
		}
		return strings.TrimSpace("Run " + w.extension.ID + " " + w.action)
	}
}
