package deploy

import (
	"context"
	"slices"
	"time"

	"homeboy/domain/jsondoc"
	"homeboy/domain/phrase"
	"homeboy/domain/target"
)

// PastRelease is one line of a history.
type PastRelease struct {
	ComponentID string           `json:"component_id"`
	Number      int              `json:"number"`
	Version     jsondoc.Nullable `json:"version"`
	Commit      jsondoc.Nullable `json:"commit"`
	Who         string           `json:"who"`
	When        time.Time        `json:"when"`
	Outcome     target.Outcome   `json:"outcome"`
	// Origin is checkout, ref:REF, artifact:NAME or promote:PROJECT#RELEASE.
	Origin jsondoc.Nullable `json:"origin"`
	// Digest is the same for the same files, wherever they are.
	Digest jsondoc.Nullable `json:"digest"`
	// File is set if the release is one file of the target.
	File string `json:"file,omitempty"`
	Live bool   `json:"live"`
	// Kept is true if a rollback can reach it, and Pinned if it is never pruned.
	Kept   bool `json:"kept"`
	Pinned bool `json:"pinned"`
}

// History lists the releases of a project's components.
type History struct {
	ProjectID string `json:"project_id"`
	// Releases is in the project's order of components, and then newest first.
	Releases []PastRelease `json:"releases"`
}

// History reads the releases that a server remembers.
func (s *Service) History(ctx context.Context, aim Aim) (History, error) {
	_, site, err := s.connectTo(ctx, aim)
	if err != nil {
		return History{}, err
	}
	jobs, err := withReleases(site.jobs, aim.Component != "")
	if err != nil {
		return History{}, err
	}
	sightings, err := look(ctx, site, jobs, false)
	history := History{ProjectID: site.project.ID, Releases: []PastRelease{}}
	for _, seen := range sightings {
		live, _ := seen.state.Live()
		for _, release := range slices.Backward(seen.state.History) {
			if !seen.owns(release) {
				continue
			}
			history.Releases = append(history.Releases, PastRelease{
				ComponentID: seen.component.ID, Number: release.Number, File: release.File,
				Version: jsondoc.Nullable(release.Version), Commit: jsondoc.Nullable(release.Commit),
				Origin: jsondoc.Nullable(release.Origin), Digest: jsondoc.Nullable(seen.state.DigestOf(release)),
				Who: release.Who, When: release.When, Outcome: release.Outcome,
				Live: release.Number == live.Number && seen.state.Exists(), Kept: release.Kept, Pinned: release.Pinned,
			})
		}
	}
	return history, err
}

// Unlocked reports a broken lock.
type Unlocked struct {
	ProjectID   string `json:"project_id"`
	ComponentID string `json:"component_id"`
	WasLocked   bool   `json:"was_locked"`
	// Holder says who had the lock, and since when.
	Holder jsondoc.Nullable `json:"holder"`
}

// Unlock breaks a target's lock. A deploy that still runs there cannot switch any more.
func (s *Service) Unlock(ctx context.Context, aim Aim) (Unlocked, error) {
	_, site, err := s.connectTo(ctx, aim)
	if err != nil {
		return Unlocked{}, err
	}
	place, err := site.jobs[0].place()
	if err != nil {
		return Unlocked{}, err
	}
	holders, err := target.Unlock(ctx, site.host, place)
	if err == nil && !site.jobs[0].byGit() {
		// Looking finishes a switch that the holder has left half done.
		_, err = look(ctx, site, site.jobs[:1], false)
	}
	return Unlocked{
		ProjectID: site.project.ID, ComponentID: site.jobs[0].component.ID,
		WasLocked: len(holders) > 0, Holder: jsondoc.Nullable(phrase.FirstFew(holders)),
	}, err
}
