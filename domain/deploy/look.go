package deploy

import (
	"cmp"
	"context"

	"homeboy/domain/fault"
	"homeboy/domain/target"
)

// Aim names a project and, unless all are meant, one of its components.
type Aim struct {
	Project, Component string
}

// connectTo selects what an aim names, and reaches its server.
func (s *Service) connectTo(ctx context.Context, aim Aim) (*run, *site, error) {
	request := Request{Selection: Selection{Project: aim.Project}, Check: true, aboutLive: true}
	if aim.Component != "" {
		request.Components = []string{aim.Component}
	}
	r, err := s.newRun(request)
	if err != nil {
		return nil, nil, err
	}
	chosen, err := r.choose(ctx)
	if err != nil {
		return nil, nil, err
	}
	return r, chosen.sites[0], r.connect(ctx, chosen.sites[0])
}

// sighting is what the server says of one job's target.
type sighting struct {
	*job
	state target.State
}

// look reads the records of jobs on a connected site, and with withFiles hashes
// the live files of those that have one.
func look(ctx context.Context, at *site, jobs []*job, withFiles bool) ([]sighting, error) {
	inspections := make([]target.Inspection, len(jobs))
	for i, job := range jobs {
		place, err := job.place()
		if err != nil {
			return nil, err
		}
		inspections[i] = target.Inspection{Place: place, Files: func(state *target.State) bool {
			return job.narrow(state) && withFiles
		}}
	}
	states, err := target.Inspect(ctx, at.host, inspections)
	sightings := make([]sighting, len(states))
	for i, state := range states {
		sightings[i], err = sighting{jobs[i], state}, cmp.Or(err, state.Problem)
	}
	return sightings, err
}

// withReleases leaves out the jobs of the git strategy, and refuses one that is named.
func withReleases(jobs []*job, named bool) ([]*job, error) {
	var kept []*job
	for _, job := range jobs {
		if !job.byGit() {
			kept = append(kept, job)
		} else if named {
			return nil, fault.Invalid("component", "component %q uses the git strategy, which keeps no releases", job.component.ID).
				Hint("Use git in the clone on the server, or deploy another tag.")
		}
	}
	return kept, nil
}
