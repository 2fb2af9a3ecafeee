package release

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"homeboy/domain/changes"
	"homeboy/domain/fault"
)

const (
	distributionFolder = "target/distrib"
	finishedEarlier    = "Finished by an earlier run"
)

// run takes the steps in order, and stops at the first that fails.
func (r *release) run(ctx context.Context) (*Run, error) {
	run := &Run{ComponentID: r.component.ID, Enabled: r.config.Enabled, Result: Outcome{Steps: []StepResult{}}}
	outcome := &run.Result
	if !r.config.Enabled {
		for _, step := range r.steps {
			outcome.add(step.skipped("Releases are off"))
		}
		outcome.Status, outcome.Hints = Skipped, []string{disabledHint}
		return run, nil
	}
	if err := r.saveJournal(); err != nil {
		return nil, err
	}
	for _, step := range r.steps {
		switch {
		case r.finished(step):
			outcome.add(step.skipped(finishedEarlier))
		case outcome.Summary.Failed > 0:
			outcome.add(step.skipped("An earlier step failed"))
		default:
			outcome.add(r.take(ctx, step))
		}
	}
	if outcome.Status = outcome.Summary.status(); outcome.Status == Success {
		r.removeJournal()
		if r.journal.GitOnly && r.foundTag && !r.pushed {
			r.warn("%s was released already, so nothing was done; for a new version, leave out --recover", r.journal.Version)
		}
	} else {
		outcome.Hints = r.afterFailure(context.WithoutCancel(ctx))
	}
	outcome.Warnings, run.hookFailed = r.warnings, r.postReleaseFailed()
	return run, nil
}

func (r *release) finished(step Step) bool { return slices.Contains(r.journal.Done, step.ID) }

func (s Step) skipped(reason string) StepResult {
	return StepResult{ID: s.ID, Type: s.Type, Status: Skipped, Reason: reason}
}

// take runs a step and journals its end.
func (r *release) take(ctx context.Context, step Step) StepResult {
	r.Reporter.Progress(r.component.ID, cmp.Or(step.Label, r.describe(step.work)))
	result := StepResult{ID: step.ID, Type: step.Type, Status: Success}
	err := ctx.Err()
	if err == nil && step.isPublic() && !r.journal.Public {
		r.journal.Public = true
		err = r.saveJournal()
	}
	if err == nil {
		result.Data, err = r.perform(ctx, step.work)
	}
	if err == nil {
		r.journal.Done = append(r.journal.Done, step.ID)
	}
	if err = cmp.Or(err, r.saveJournal()); err != nil {
		result.Status, result.Error = Failed, fault.From(err).Message
	}
	return result
}

// perform gives the step's data, whether or not it fails.
func (r *release) perform(ctx context.Context, w work) (data any, err error) {
	switch w.kind {
	case kindVersion:
		return r.bump(ctx)
	case kindChanges:
		return r.listChanges(ctx)
	case kindCommit:
		return r.gitStep(ctx, w, r.commit)
	case kindTag:
		return r.gitStep(ctx, w, r.tag)
	case kindPush:
		return r.gitStep(ctx, w, r.push)
	case kindCleanup:
		return r.cleanUp()
	case kindPostRelease:
		return r.runPostRelease(ctx)
	default:
		err = r.watch(ctx, &r.journal.Made, func() (err error) {
			data, err = r.runProgram(ctx, w)
			return err
		})
		return data, err
	}
}

// runProgram performs the steps that run the user's or an extension's code.
func (r *release) runProgram(ctx context.Context, w work) (any, error) {
	switch w.kind {
	case kindBuild:
		outcome, err := r.Builder.Build(ctx, r.component)
		if err == nil && !outcome.Success {
			err = outcome.Fault()
		}
		return outcome, err
	case kindRun:
		return r.runExtension(ctx, w)
	default:
		return r.act(ctx, w)
	}
}

type changesData struct {
	ComponentID string           `json:"component_id"`
	LatestTag   string           `json:"latest_tag,omitempty"`
	Commits     []changes.Commit `json:"commits"`
}

func (r *release) listChanges(ctx context.Context) (data changesData, err error) {
	if r.history.covered.Range == "" {
		err = r.readHistory(ctx)
	}
	covered := r.history.covered
	return changesData{ComponentID: r.component.ID, LatestTag: covered.LatestTag, Commits: append([]changes.Commit{}, covered.Commits...)}, err
}

type cleanupData struct {
	Path    string `json:"path"`
	Removed bool   `json:"removed"`
}

func (r *release) cleanUp() (cleanupData, error) {
	data := cleanupData{Path: filepath.Join(r.dir, filepath.FromSlash(distributionFolder)), Removed: r.exists(distributionFolder)}
	if err := r.Files.RemoveAll(data.Path); err != nil {
		return cleanupData{Path: data.Path}, fault.IO("remove "+data.Path, err)
	}
	r.journal.Packed = nil
	return data, nil
}
