package deploy

import (
	"cmp"
	"context"

	"homeboy/domain/project"
	"homeboy/domain/target"
)

// Standing is how one component stands on one site.
type Standing struct {
	ComponentID string
	Local, Live string
	Currency    Currency
	// Present is false if its target does not exist.
	Present bool
	// Release is the live one, and nil if the server has no record of it. Then nobody can tell of Edits.
	Release *target.Release
	Edits   target.Differences
	// ByGit is true of the git strategy, which keeps no records.
	ByGit bool
	// Err says why the rest may be incomplete.
	Err error
}

// Standings reads the versions, the edits and the live release of each of a project's components.
func (s *Service) Standings(ctx context.Context, of project.Project) ([]Standing, error) {
	r, err := s.newRun(Request{Selection: Selection{Project: of.ID}, Check: true, aboutLive: true})
	if err != nil {
		return nil, err
	}
	defer r.sources.close()
	at := r.newSite(ctx, of, nil)
	if at.err != nil {
		return nil, at.err
	}
	if err := r.connect(ctx, at); err != nil {
		return nil, err
	}
	var standings, misplaced []Standing
	var jobs []*job
	var inspections []target.Inspection
	for _, j := range at.jobs {
		if place, err := j.place(); err != nil {
			misplaced = append(misplaced, Standing{ComponentID: j.component.ID, Err: err})
		} else {
			jobs, inspections = append(jobs, j), append(inspections, target.Inspection{Place: place, VersionOnly: j.byGit(), Files: r.wantsFiles(j)})
		}
	}
	states, err := target.Inspect(ctx, at.host, inspections)
	if err != nil {
		return nil, err
	}
	for i, j := range jobs {
		standings = append(standings, j.standing(&states[i]))
	}
	return append(standings, misplaced...), nil
}

func (j *job) standing(state *target.State) Standing {
	live := j.noteLiveVersion(state.VersionText)
	edits, err := state.Edits()
	standing := Standing{
		ComponentID: j.component.ID, Local: j.source.version, Live: live, Currency: currency(j.source.version, live),
		Present: state.Exists(), Edits: edits, ByGit: j.byGit(), Err: cmp.Or(state.Problem, err),
	}
	if j.source.version == "" {
		standing.Currency = Unknown
	}
	if release, recorded := state.Live(); recorded {
		standing.Release = &release
	}
	return standing
}
