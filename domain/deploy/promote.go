package deploy

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"sync"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/target"
)

// PromoteRequest says which component goes from one project to which others.
type PromoteRequest struct {
	Component string
	From      string
	// To and Fleet are the two ways to name the destinations.
	To    []string
	Fleet string
	Pace
	Terms
	DryRun, AllowDowngrade bool
}

// Promoted describes the release that a promotion ships.
type Promoted struct {
	ProjectID   string           `json:"project_id"`
	ComponentID string           `json:"component_id"`
	RemotePath  string           `json:"remote_path"`
	Release     int              `json:"release"`
	Version     jsondoc.Nullable `json:"version"`
	Commit      jsondoc.Nullable `json:"commit"`
	Digest      string           `json:"digest"`
}

// Promote deploys the files that are live on one project to others. It reads
// them once, and needs neither a build nor a checkout. An error means that
// nothing was changed.
func (s *Service) Promote(ctx context.Context, request PromoteRequest) (Report, error) {
	switch {
	case request.Component == "":
		return Report{}, fault.Missing("component")
	case request.From == "":
		return Report{}, fault.Missing("from").Hint("Name the project that has the files with --from PROJECT.")
	case len(request.To) == 0 && request.Fleet == "":
		return Report{}, fault.Missing("to").Hint("Say where they go with --to PROJECT or --fleet FLEET.")
	case len(request.To) > 0 && request.Fleet != "":
		return Report{}, fault.Invalid("to", "--to and --fleet contradict each other")
	}
	return s.Deploy(ctx, Request{
		Selection: Selection{Components: []string{request.Component}, Projects: request.To, Fleet: request.Fleet},
		Pace:      request.Pace, Terms: request.Terms, DryRun: request.DryRun, AllowDowngrade: request.AllowDowngrade, from: request.From,
	})
}

// supplyPromotion gives every destination the release that is live on the source.
func (r *run) supplyPromotion(ctx context.Context, chosen *plan) error {
	of, err := r.Catalog.Project(ctx, r.request.from)
	if err != nil {
		return err
	}
	origin := r.newSite(ctx, of, chosen.named)
	if origin.err != nil {
		return origin.err
	}
	from := origin.jobs[0]
	if from.byGit() {
		return cannotPromoteByGit(from)
	}
	if err := r.vetDestinations(from, chosen.sites); err != nil {
		return err
	}
	r.dialAhead(ctx, chosen.sites)
	r.standBy(ctx, origin, chosen.sites)
	release, err := r.readSource(ctx, from)
	if err != nil {
		return err
	}
	cargo := r.sources.promoted
	for _, j := range jobsOf(chosen.sites) {
		j.site.files[j.component.ID] = fileOf(cargo)
		j.source.version, j.source.status.Head = release.Version, release.Commit
		j.source.origin = fmt.Sprintf("promote:%s#%d", of.ID, release.Number)
	}
	chosen.promoted = &Promoted{
		ProjectID: of.ID, ComponentID: from.component.ID, RemotePath: cargo.Path, Release: release.Number,
		Version: jsondoc.Nullable(release.Version), Commit: jsondoc.Nullable(release.Commit), Digest: cargo.Digest(),
	}
	return nil
}

// vetDestinations sets the source aside, and fails the sites that cannot take a folder of files.
func (r *run) vetDestinations(from *job, sites []*site) error {
	source := from.site.project.ID
	for _, to := range sites {
		if !to.pending() {
			continue
		}
		j := to.jobs[0]
		switch same := j.sharesTargetWith(from); {
		case same && r.request.Fleet == "":
			return fault.Invalid("to", "--from %s and --to %s are the same site", source, to.project.ID).Hint("Name another project with --to.")
		case same:
			to.skipped, to.jobs = "it is the source of the promotion", nil
		case j.byGit():
			to.err = cannotPromoteByGit(j)
		case (to.files[j.component.ID] == "") != (from.site.files[from.component.ID] == ""):
			to.err = fault.Invalid("component", "%q is one file on only one of %s and %s", j.component.ID, source, to.project.ID).
				Hint("Compare its build_artifact in their component_overrides.")
		case j.override != nil && path.Ext(j.component.BuildArtifact) != "":
			to.err = fault.Invalid("component", "on %s, the extension %s installs %q from its artifact, which a promotion does not have",
				to.project.ID, j.override.from.ID, j.component.ID).
				Hint(`Deploy the same file there with --artifact, or set deploy_strategy to "staged" so that Homeboy installs the files.`)
		}
	}
	if !slices.ContainsFunc(sites, func(to *site) bool { return to.skipped == "" }) {
		return fault.Invalid("fleet", "fleet %q has no project but the source, %s", r.request.Fleet, source).
			Hint("Add one with: homeboy fleet add %s -p PROJECT", r.request.Fleet)
	}
	return nil
}

func cannotPromoteByGit(j *job) error {
	return fault.Invalid("component", "%q uses the git strategy on %s, which keeps no releases to promote from or to", j.component.ID, j.site.project.ID).
		Hint("Deploy the same tag there instead.")
}

// sharesTargetWith also knows one site under the names of two projects.
func (j *job) sharesTargetWith(other *job) bool {
	here, there := j.site.server, other.site.server
	dir, err := j.site.plannedDir(j.component)
	otherDir, _ := other.site.plannedDir(other.component)
	return j.site.project.ID == other.site.project.ID ||
		err == nil && dir == otherDir && here.Host == there.Host && here.Port == there.Port && (path.IsAbs(dir) || here.User == there.User)
}

// standBy starts the shells of the first sites while the source is read, until ctx
// ends. It leaves out a server with several sites, which may be short of sessions.
func (r *run) standBy(ctx context.Context, origin *site, sites []*site) {
	if r.request.DryRun {
		return
	}
	sites = slices.DeleteFunc(slices.Clone(sites), func(to *site) bool { return !to.pending() })
	address := func(of *site) string { return fmt.Sprintf("%s:%d", of.server.Host, of.server.Port) }
	sharers := map[string]int{address(origin): 1}
	for _, to := range sites {
		sharers[address(to)]++
	}
	for _, to := range sites[:min(len(sites), r.request.width(), cmp.Or(r.request.Canary, len(sites)))] {
		if sharers[address(to)] > 1 {
			continue
		}
		to.standby = &target.Standby{}
		context.AfterFunc(ctx, to.standby.Close)
		go func() {
			if r.connect(ctx, to) == nil { // the site meets an error in its turn
				to.standby.Start(ctx, to.host)
			}
		}()
	}
}

// readSource brings the source's live release here, while its server looks for drift.
func (r *run) readSource(ctx context.Context, from *job) (target.Release, error) {
	if err := r.connect(ctx, from.site); err != nil {
		return target.Release{}, err
	}
	place, err := from.place()
	if err != nil {
		return target.Release{}, err
	}
	r.Reporter.Progress(from.subject(), "reading the live release")
	reading, stop := context.WithCancel(ctx)
	defer stop()
	var (
		download sync.WaitGroup
		readErr  error
	)
	states, err := target.Inspect(ctx, from.site.host, []target.Inspection{{Place: place, Files: func(state *target.State) bool {
		if from.narrow(state); from.vetSource(state) != nil {
			return false
		}
		export := state.Export()
		download.Go(func() { readErr = r.download(reading, from, export) })
		return true
	}}})
	if err == nil {
		err = cmp.Or(states[0].Problem, from.vetSource(&states[0]), from.refuseSourceDrift(&states[0]))
	}
	if err != nil {
		stop()
	}
	if download.Wait(); cmp.Or(err, readErr) != nil {
		return target.Release{}, cmp.Or(err, readErr)
	}
	release, _ := states[0].Live()
	release.Version = cmp.Or(release.Version, from.source.versionTarget.Find(states[0].VersionText))
	return release, nil
}

func (r *run) download(ctx context.Context, from *job, export target.Export) error {
	read, err := export.Read(ctx, from.site.host, r.Files)
	if err != nil {
		return err
	}
	r.sources.promoted = target.NewCargo(r.Files, read, r.sources.modes)
	if len(export.Reworked) > 0 {
		r.Reporter.Warn(fmt.Sprintf("%s: its hooks changed files of the release, which ship as they are now: %s", from.subject(), export.Reworked))
	}
	return nil
}

// vetSource refuses a source that has no settled, proven release.
func (j *job) vetSource(state *target.State) error {
	project, id := j.site.project.ID, j.component.ID
	switch live, recorded := state.Live(); {
	case state.Busy():
		return fault.New(fault.DeployLocked, "%q is being deployed on %s", id, project).Hint("Promote it when that has ended.")
	case !recorded || !state.Exists():
		return fault.Invalid("from", "%s has no recorded release of %q to promote", project, id).
			Hint("Only what Homeboy deployed can be checked. First run: homeboy deploy %s %s", project, id)
	case !live.Proven():
		return fault.New(fault.DeployUnverified, "release %d of %q on %s was never proved: its outcome is %s", live.Number, id, project, live.Outcome).
			Hint("Deploy it there again, or go back with: homeboy rollback %s %s", project, id)
	}
	return nil
}

func (j *job) refuseSourceDrift(state *target.State) error {
	edits, err := state.Edits()
	if err != nil || len(edits) == 0 {
		return err
	}
	return fault.New(fault.DeployDrift, "files were edited on the source, %s: %s", j.site.project.ID, edits).
		Hint("See the edits with: homeboy drift %s %s --diff", j.site.project.ID, j.component.ID).
		Hint("Then deploy there again, with or without them. --overwrite-drift applies to the destinations only.")
}
