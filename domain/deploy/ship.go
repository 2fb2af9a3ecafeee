package deploy

import (
	"cmp"
	"context"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/target"
)

// ship takes one component to one site.
func (r *run) ship(ctx context.Context, j *job) error {
	j.noteLocalVersion()
	if _, err := j.site.plannedDir(j.component); err != nil {
		return err
	}
	if err := r.prepare(ctx, j); err != nil {
		return err
	}
	file := ""
	if j.cargo != nil {
		file = fileOf(j.cargo)
	}
	return r.underLock(ctx, j, file, func(locked *target.Locked) error {
		if j.byGit() {
			return r.updateClone(ctx, j, locked)
		}
		return r.install(ctx, j, locked)
	})
}

// prepare builds and opens the artifact, unless another site already has.
func (r *run) prepare(ctx context.Context, j *job) error {
	if err := cmp.Or(ctx.Err(), j.source.dirErr); err != nil || j.byGit() {
		return err
	}
	outcome, err := r.sources.build(ctx, j.source)
	if outcome != nil {
		j.result.BuildCommand, j.result.BuildExitCode = jsondoc.Nullable(outcome.BuildCommand), new(outcome.ExitCode)
	}
	if err != nil {
		return err
	}
	loaded := r.sources.load(ctx, j.source, j.cargoKey())
	j.result.ArtifactPath, j.cargo = jsondoc.Nullable(loaded.path), loaded.cargo
	if loaded.err == nil && j.cargo.Form != artifact.Upload {
		j.shippedVersion = loaded.version
	}
	return loaded.err
}

// fileOf names the one file that an artifact replaces, or is "" for the whole target.
func fileOf(cargo *target.Cargo) string {
	if cargo.Form == artifact.SingleFile {
		return cargo.Entries[0].Path
	}
	return ""
}

// underLock connects, and runs change while it holds the lock of the job's target.
func (r *run) underLock(ctx context.Context, j *job, file string, change func(*target.Locked) error) error {
	if err := r.reach(ctx, j.site); err != nil {
		return err
	}
	if err := j.validateHealthChecks(); err != nil {
		return err
	}
	place, err := j.place()
	if err != nil {
		return err
	}
	if place.File != "" && place.File != file {
		return fault.New(fault.DeployBadTarget, "remote_path names the file %s, but the artifact is not that one file", place.File).
			Hint("Give the folder that it goes into as remote_path.")
	}
	place.File = file
	defer r.turns.take(j.site, place.Dir)()

	r.progress(j, "locking")
	j.result.DeployExitCode = new(1)
	locked, err := target.Lock(ctx, j.site.host, place, target.Claim{
		Who: r.who(), When: r.Clock(), Wait: r.request.LockWait, Owner: j.component.RemoteOwner, Survey: j.survey(), Standby: j.site.standby,
		NeedsBase: r.needsBase(j),
	})
	if err != nil {
		return err
	}
	defer locked.Close()
	j.result.PreviousVersion = j.noteLiveVersion(locked.VersionText)
	if locked.BaseMissing {
		j.warn("the base path %s did not exist, and was made", place.Base)
	}
	j.noteMissingParent(&locked.State, "did not exist, and was made")
	err = change(locked)
	j.reportProof()
	if j.result.RolledBack {
		r.nameBackup(j, j.site.dbBackup, r.who())
	}
	j.result.Warnings = append(j.result.Warnings, locked.Warnings...)
	if err != nil {
		return err
	}
	if r.request.OverwriteDrift && len(j.result.Drift) > 0 {
		j.warn("overwrote files edited on the server: %s", j.result.Drift)
	}
	if release, found := locked.History.Find(j.result.Release); found {
		j.result.Origin, j.result.Digest = release.Origin, locked.DigestOf(release)
	}
	j.result.Status, j.result.DeployExitCode = Deployed, new(0)
	return nil
}

func (j *job) survey() target.Survey {
	if j.byGit() {
		return target.NoSurvey
	}
	return target.HashInPlace
}

// reach connects to a site in its turn, and fails the whole site if it cannot.
func (r *run) reach(ctx context.Context, to *site) error {
	err := r.connect(ctx, to)
	if ctx.Err() == nil {
		to.err = err
	}
	return err
}

func (r *run) who() string { return r.Station.User + "@" + r.Station.Hostname }
