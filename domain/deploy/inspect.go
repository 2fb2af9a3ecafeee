package deploy

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"homeboy/domain/artifact"
	"homeboy/domain/jsondoc"
	"homeboy/domain/target"
	"homeboy/domain/version"
	"homeboy/ports"
)

// inspectAll reads what is live on each site, and writes nothing on either side.
func (r *run) inspectAll(ctx context.Context, sites []*site) {
	Pace{Parallel: r.request.Parallel}.visit(ctx, sites, func(site *site) {
		if site.err = r.inspect(ctx, site); site.err != nil {
			for _, job := range site.jobs {
				job.fail(site.err)
			}
			return
		}
		if r.request.Outdated {
			site.jobs = slices.DeleteFunc(site.jobs, func(job *job) bool {
				return (job.result.ComponentStatus == UpToDate && !job.unproven) || job.result.ComponentStatus == BehindRemote
			})
		}
		for _, job := range site.jobs {
			if r.request.Check || r.request.DryRun {
				r.passOnWarnings(job)
			} else {
				job.result = Result{ID: job.result.ID} // the deploy reports afresh
			}
		}
	})
}

func (r *run) inspect(ctx context.Context, of *site) error {
	var (
		inspections []target.Inspection
		inspected   []*job
	)
	for _, job := range of.jobs {
		r.describeLocally(ctx, job)
	}
	if err := r.connect(ctx, of); err != nil {
		return err
	}
	for _, job := range of.jobs {
		if err := job.validateHealthChecks(); err != nil {
			job.warn("a deploy would fail: %v", err)
		}
		place, err := job.place()
		if err != nil {
			job.warn("a deploy would fail: %v", err)
			continue
		}
		inspections = append(inspections, target.Inspection{Place: place, VersionOnly: !r.wantsRecords(job), Files: r.wantsFiles(job)})
		inspected = append(inspected, job)
	}
	states, err := target.Inspect(ctx, of.host, inspections)
	if err != nil {
		return err
	}
	for i, job := range inspected {
		r.describeLive(job, &states[i])
	}
	return nil
}

func (r *run) describeLocally(ctx context.Context, of *job) {
	of.noteLocalVersion()
	of.result.Status, of.result.ComponentStatus = Planned, currency(of.source.version, "")
	if r.request.Check {
		of.result.Status = Checked
	}
	if r.request.finished() {
		r.previewArtifact(ctx, of)
		return
	}
	command, _ := r.Builder.Command(ctx, of.component) // what keeps it from being known is reported below
	of.result.BuildCommand = jsondoc.Nullable(command)
	if of.source.dirErr != nil {
		of.warn("%v", of.source.dirErr)
		return
	}
	if !of.byGit() && of.component.BuildArtifact != "" {
		of.result.ArtifactPath = jsondoc.Nullable(artifact.Resolve(of.source.dir, r.Station.ExpandHome(of.component.BuildArtifact)))
	}
	switch {
	case r.request.VersionsOnly:
	case r.request.Check:
		of.source.described.Do(func() { r.describeCheckout(ctx, of.source) })
		of.result.ReleaseState = of.source.releaseState
	case r.request.DryRun && !of.byGit():
		r.previewArtifact(ctx, of)
	}
}

func (r *run) describeCheckout(ctx context.Context, checkout *source) {
	status, err := r.Git.Status(ctx, checkout.dir)
	if err == nil && status.Head != "" {
		state, stateErr := r.sources.checkout(checkout).ReleaseState(ctx, status)
		if err = stateErr; err == nil {
			checkout.releaseState = &state
		}
	}
	if err != nil && !errors.Is(err, ports.ErrNotRepository) {
		r.Reporter.Warn("could not read the history of " + checkout.component.ID + ": " + err.Error())
	}
}

// previewArtifact opens what an earlier build has left, if anything.
func (r *run) previewArtifact(ctx context.Context, of *job) {
	loaded := r.sources.load(ctx, of.source, of.cargoKey())
	if loaded.path == "" && loaded.cargo == nil {
		return
	}
	of.result.ArtifactPath, of.cargo = jsondoc.Nullable(loaded.path), loaded.cargo
	if loaded.err != nil {
		of.warn("as it lies now, before any build: %v", loaded.err)
	}
}

func (r *run) wantsRecords(of *job) bool {
	return !of.byGit() && !r.request.VersionsOnly
}

// wantsFiles decides whether a job's live files are worth hashing: for drift
// there must be a record, and for a forecast an artifact.
func (r *run) wantsFiles(of *job) func(*target.State) bool {
	if !r.wantsRecords(of) {
		return nil
	}
	return func(state *target.State) bool {
		if of.cargo != nil {
			state.Place.File = fileOf(of.cargo)
			return true
		}
		return of.narrow(state) && (r.request.Check || r.request.DryRun)
	}
}

// narrow tells from a target's history whether the component is one file in it,
// and which. It reports whether the server has a record of what is live.
func (j *job) narrow(state *target.State) bool {
	var latest target.Release
	for _, release := range state.History {
		if j.owns(release) && release.Turn > latest.Turn {
			latest = release
		}
	}
	state.Place.File = latest.File
	_, recorded := state.Live()
	return recorded
}

// owns tells a component's releases from those of others that have single files
// in the same target.
func (j *job) owns(release target.Release) bool {
	sameName, _ := filepath.Match(filepath.Base(j.component.BuildArtifact), release.File) // a bad glob matches nothing
	return release.File == "" || release.Component == j.component.ID || sameName
}

func (r *run) describeLive(of *job, state *target.State) {
	live := of.noteLiveVersion(state.VersionText)
	of.result.ComponentStatus = currency(of.source.version, live)
	if state.Problem != nil {
		of.result.ComponentStatus = Unknown
		of.fail(state.Problem)
		return
	}
	if err := state.RequireBase(); err != nil && r.needsBase(of) && !r.request.Check {
		of.fail(err)
		return
	}
	if r.request.DryRun {
		of.noteMissingParent(state, "does not exist")
	}
	if state.BaseMissing {
		of.warn("the base path %s does not exist", state.Place.Base)
	}
	if release, _ := state.Live(); release.Outcome == target.Interrupted || release.Outcome == target.Running {
		of.unproven = true
		of.warn("release %d is live but unproven: its deploy %s", release.Number,
			map[target.Outcome]string{target.Interrupted: "was cut short", target.Running: "is still running"}[release.Outcome])
	}
	edits, err := state.Edits()
	if err != nil {
		of.warn("could not tell whether files were edited on the server: %v", err)
		return
	}
	if release, recorded := state.Live(); recorded && state.Listed() {
		of.noteEdits(edits)
		of.result.Release, of.result.Drift = release.Number, append(target.Differences{}, of.result.Drift...)
	}
	if r.request.Check || !r.request.DryRun {
		return
	}
	of.result.Release = 0
	if of.cargo != nil && of.cargo.Inside().Form != artifact.Upload {
		of.result.Files = new(state.Forecast(of.cargo.Inside()))
	}
	if len(of.result.Drift) > 0 && !r.request.OverwriteDrift {
		of.warn("a deploy would stop at files edited on the server: %s", of.result.Drift)
	}
	if version.Higher(live, of.source.version) && !r.request.AllowDowngrade {
		of.warn("a deploy would stop at the downgrade from %s to %s", live, of.source.version)
	}
}
