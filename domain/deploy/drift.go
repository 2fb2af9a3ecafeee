package deploy

import (
	"context"
	"fmt"

	"homeboy/domain/target"
)

// DriftRequest asks for the edits that were made on a server.
type DriftRequest struct {
	Aim
	// Diff shows each edit, and Pull copies each into the component's checkout.
	Diff, Pull bool
}

// Edit is one live file that differs from its release.
type Edit struct {
	ComponentID string `json:"component_id"`
	target.Difference
	Diff string `json:"diff,omitempty"`
	// PulledTo is the file in the checkout that now has the edit.
	PulledTo string `json:"pulled_to,omitempty"`
	// Note says why it could not be shown or pulled in full.
	Note string `json:"note,omitempty"`
}

// Drift lists the edits on one project's server.
type Drift struct {
	ProjectID string `json:"project_id"`
	Edits     []Edit `json:"drift"`
	// Unrecorded lists components that are live but were not deployed by Homeboy,
	// so that nobody can tell whether they were edited.
	Unrecorded []string `json:"unrecorded"`
}

// Unresolved reports whether anything is left for a person to look at.
func (d Drift) Unresolved() bool {
	for _, edit := range d.Edits {
		if edit.PulledTo == "" {
			return true
		}
	}
	return len(d.Unrecorded) > 0
}

// Drift compares live files with the records of their releases. It changes
// nothing on the server.
func (s *Service) Drift(ctx context.Context, request DriftRequest) (Drift, error) {
	r, site, err := s.connectTo(ctx, request.Aim)
	if err != nil {
		return Drift{}, err
	}
	jobs, err := withReleases(site.jobs, request.Component != "")
	if err != nil {
		return Drift{}, err
	}
	defer r.sources.close()
	sightings, err := look(ctx, site, jobs, true)
	if err != nil {
		return Drift{}, err
	}
	drift := Drift{ProjectID: site.project.ID, Edits: []Edit{}, Unrecorded: []string{}}
	var edited []*editedTarget
	for _, seen := range sightings {
		expected := request.Component != "" || r.Builder.Deployable(seen.component)
		if _, recorded := seen.state.Live(); !recorded && seen.state.Exists() && expected {
			drift.Unrecorded = append(drift.Unrecorded, seen.component.ID)
			r.Reporter.Warn(fmt.Sprintf("could not tell whether %q was edited: the server has no record of its deploy", seen.component.ID))
		}
		// Every checkout is examined before the first is written to.
		one, err := r.examine(ctx, seen, request)
		if err != nil {
			return drift, err
		}
		edited = append(edited, one)
	}
	for _, one := range edited {
		if err := r.fetchEdits(ctx, one, request); err != nil {
			return drift, err
		}
		drift.Edits = append(drift.Edits, one.edits...)
	}
	return drift, nil
}

// editedTarget is a target's edits, and where its files come from in the checkout.
type editedTarget struct {
	sighting
	record target.Record
	edits  []Edit
	origin origin
}

func (r *run) examine(ctx context.Context, seen sighting, request DriftRequest) (*editedTarget, error) {
	one := &editedTarget{sighting: seen}
	differences, err := seen.state.Edits()
	for _, difference := range differences {
		one.edits = append(one.edits, Edit{ComponentID: seen.component.ID, Difference: difference})
	}
	if err != nil || len(differences) == 0 || (!request.Diff && !request.Pull) {
		return one, err
	}
	if one.record, err = seen.state.Record(); err != nil {
		return one, err
	}
	if request.Pull {
		if err := r.requireClean(ctx, seen.source); err != nil {
			return one, err
		}
	}
	one.origin = r.findOrigin(ctx, seen.job, one.record.Paths())
	return one, nil
}

func (r *run) fetchEdits(ctx context.Context, of *editedTarget, request DriftRequest) error {
	if !request.Diff && !request.Pull {
		return nil
	}
	byPath := map[string]*Edit{}
	var names []string
	for i := range of.edits {
		edit := &of.edits[i]
		if byPath[edit.Path] = edit; edit.Change != target.Deleted {
			names = append(names, edit.Path)
		} else if request.Pull {
			edit.Note = "a deletion is not pulled; delete the file yourself if it should go"
		}
		if edit.Change == target.Deleted && request.Diff {
			r.showEdit(ctx, of, edit, nil)
		}
	}
	return of.state.Fetch(ctx, of.site.host, names, func(name string, content []byte) error {
		edit := byPath[name]
		if content == nil {
			edit.Note = fmt.Sprintf("it is a link, is larger than %d MiB, or is still being written", target.MaxFetch>>20)
			return nil
		}
		if request.Diff {
			r.showEdit(ctx, of, edit, content)
		}
		if request.Pull {
			return r.pullEdit(of, edit, content)
		}
		return nil
	})
}
