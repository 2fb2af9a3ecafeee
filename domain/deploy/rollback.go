package deploy

import (
	"context"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/target"
)

// RollbackRequest says what to take back to an earlier release.
type RollbackRequest struct {
	Selection
	Pace
	Terms
	// To is a release's number. Zero means the previous good one.
	To int
	// DryRun reports where each project would go.
	DryRun bool
}

// Rollback switches to a release that the server has kept, with the lock, the
// drift check and the proof of a deploy. Nothing is built or uploaded.
func (s *Service) Rollback(ctx context.Context, request RollbackRequest) (Report, error) {
	if request.To != 0 && request.many() {
		return Report{}, fault.Invalid("to", "--to is for one project, since each numbers its own releases").
			Hint("Without it, every project goes back to its previous good release.")
	}
	r, err := s.newRun(Request{Selection: request.Selection, Pace: request.Pace, Terms: request.Terms, DryRun: request.DryRun, aboutLive: true})
	if err != nil {
		return Report{}, err
	}
	chosen, err := r.choose(ctx)
	if err != nil {
		return Report{}, err
	}
	if len(chosen.named) > 1 {
		return Report{}, fault.Invalid("component", "roll back one component at a time")
	}
	r.workOnAll(ctx, chosen.sites, func(j *job) error { return r.rollBack(ctx, j, request.To) })
	r.warnOfMixedFleet(chosen.sites)
	r.tell(ctx, "rollback", chosen, nil)
	return r.report(ctx, chosen)
}

// warnOfMixedFleet matters after a deploy that reached only some projects: the
// others go back from a release that they never left.
func (r *run) warnOfMixedFleet(sites []*site) {
	left := map[string]bool{}
	var moves []string
	for _, site := range sites {
		for _, job := range site.jobs {
			if job.result.Status != Failed && job.result.PreviousVersion != "" {
				left[job.result.PreviousVersion] = true
				moves = append(moves, site.project.ID+" from "+job.result.PreviousVersion)
			}
		}
	}
	if len(left) > 1 {
		r.Reporter.Warn("the projects were on different versions, and each goes back from its own: " + strings.Join(moves, ", "))
	}
}

func (r *run) rollBack(ctx context.Context, j *job, number int) error {
	j.result.LocalVersion = jsondoc.Nullable(j.source.version)
	if _, err := withReleases([]*job{j}, true); err != nil {
		return err
	}
	if err := r.reach(ctx, j.site); err != nil {
		return err
	}
	// Only the records tell whether the component is the target or one file in it.
	sightings, err := look(ctx, j.site, []*job{j}, r.request.DryRun)
	if err != nil {
		return err
	}
	seen := &sightings[0].state
	j.result.PreviousVersion = j.noteLiveVersion(seen.VersionText)
	planned, err := j.destination(seen, number)
	if err != nil {
		return err
	}
	if live, _ := seen.Live(); number == 0 && planned.Repeats(live) {
		j.warn("release %d has the same files as the live one, and no earlier good release that differs is kept", planned.Number)
	}
	if r.request.DryRun {
		return r.planRollback(j, seen, planned)
	}
	return r.underLock(ctx, j, seen.Place.File, func(locked *target.Locked) error {
		release, err := j.destination(&locked.State, number)
		if err != nil {
			return err
		}
		if err := r.refuseDrift(j, locked); err != nil {
			return err
		}
		if err := r.beginProof(ctx, j, locked); err != nil {
			return err
		}
		r.progress(j, "checking the kept files")
		staged, err := locked.StageKept(ctx, release)
		if err != nil {
			return err
		}
		j.result.Files, j.result.BytesSent = &staged.Counts, &staged.BytesSent
		left, _ := locked.Live()
		if err := r.goLive(ctx, j, locked, release, ""); err != nil {
			return err
		}
		r.nameBackup(j, left.DBBackup, left.Who)
		return nil
	})
}

func (r *run) planRollback(j *job, state *target.State, to target.Release) error {
	edits, err := state.Edits()
	if j.noteEdits(edits); len(j.result.Drift) > 0 && !r.request.OverwriteDrift {
		j.warn("a rollback would stop at files edited on the server: %s", j.result.Drift)
	}
	if to.EditedAs != "" {
		j.warn("release %d would return with the edits that it had on the server", to.Number)
	}
	j.result.Status, j.result.Release, j.result.PlannedVersion = Planned, to.Number, state.KeptVersion(to, j.source.versionTarget.Find)
	return err
}

// destination picks the release to go back to.
func (j *job) destination(state *target.State, number int) (target.Release, error) {
	refuse := func(format string, args ...any) (target.Release, error) {
		return target.Release{}, fault.Invalid("to", format, args...).
			Hint("See what is kept with: homeboy history %s %s", j.site.project.ID, j.component.ID)
	}
	if number == 0 {
		if previous, found := state.History.Previous(state.Place.File); found {
			return previous, nil
		}
		return refuse("the server keeps no earlier good release of %q", j.component.ID)
	}
	live, _ := state.Live()
	switch release, found := state.History.Find(number); {
	case !found || release.File != state.Place.File:
		return refuse("%q has no release %d to go back to", j.component.ID, number)
	case number == live.Number:
		return refuse("release %d is the live one", number)
	case release.Outcome == target.Failed:
		return refuse("release %d failed its checks", number)
	case !release.Kept:
		return refuse("the files of release %d are no longer kept", number)
	default:
		return release, nil
	}
}
