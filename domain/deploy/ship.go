package deploy

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"time"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/target"
	"homeboy/domain/template"
	"homeboy/domain/version"
)

// ship takes one component to one site.
func (r *run) ship(ctx context.Context, j *job) error {
	j.noteLocalVersion()
	if _, err := targetDir(j.site.project.BasePath, j.component); err != nil {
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
	if err := r.connect(ctx, j.site); err != nil {
		if ctx.Err() == nil {
			j.site.err = err
		}
		return err
	}
	place, err := j.place()
	if err != nil {
		return err
	}
	place.File = file
	defer r.turns.take(j.site, place.Dir)()

	r.progress(j, "locking")
	j.result.DeployExitCode = new(1)
	locked, err := target.Lock(ctx, j.site.host, place, target.Claim{
		Who: r.who(), When: r.Clock(), Wait: r.request.LockWait, Owner: j.component.RemoteOwner, LockOnly: j.byGit(),
	})
	if err != nil {
		return err
	}
	defer locked.Close()
	j.noteLiveVersion(locked.VersionText)
	if locked.BaseMissing {
		j.warn("the base path %s did not exist, and was made", place.Base)
	}
	err = change(locked)
	j.result.Warnings = append(j.result.Warnings, locked.Warnings...)
	if err == nil {
		j.result.Status, j.result.DeployExitCode = Deployed, new(0)
	}
	return err
}

func (r *run) who() string { return r.Station.User + "@" + r.Station.Hostname }

// install is the staged deploy: compare, stage, switch, prove, record.
func (r *run) install(ctx context.Context, j *job, locked *target.Locked) error {
	if err := r.refuseDowngrade(j, locked); err != nil {
		return err
	}
	if err := r.refuseDrift(j, locked); err != nil {
		return err
	}
	r.progress(j, "staging")
	staged, err := r.stage(ctx, j, locked)
	if err != nil {
		return err
	}
	j.result.Files, j.result.BytesSent = &staged.Counts, &staged.BytesSent
	adopts := locked.Adopts()
	release := r.newRelease(j, locked)
	if err := r.goLive(ctx, j, locked, release, j.source.versionTarget.Find(staged.VersionText)); err != nil {
		return err
	}
	j.result.DeployedRef = j.source.ref
	if adopts {
		j.noteAdoption(release.Number-1, staged.Removed)
	}
	return nil
}

func (r *run) newRelease(j *job, locked *target.Locked) target.Release {
	return target.Release{
		Number: locked.NextNumber(), Component: j.component.ID, File: locked.Place.File,
		Version: j.source.version, Commit: j.source.status.Head, Who: r.who(), When: r.Clock().UTC().Truncate(time.Second),
	}
}

func (j *job) noteAdoption(number int, removed target.Differences) {
	j.result.AdoptedRelease, j.result.RemovedFiles = number, removed.Paths()
	if len(removed) > 0 {
		j.warn("what was on the server is kept as release %d; no longer live: %s", number, firstFew(removed.Paths()))
	}
}

func (r *run) refuseDowngrade(j *job, locked *target.Locked) error {
	live := string(j.result.RemoteVersion)
	if release, recorded := locked.Live(); live == "" && recorded && locked.Exists() {
		live = release.Version
	}
	if r.request.AllowDowngrade || !version.Higher(live, j.source.version) {
		return nil
	}
	return fault.New(fault.DeployDowngrade, "the live version %s is higher than the local %s", live, j.source.version).
		Hint("Update the checkout, or go back on purpose with --allow-downgrade.")
}

func (r *run) refuseDrift(j *job, locked *target.Locked) error {
	edits, err := locked.Edits()
	if err != nil {
		return err
	}
	j.noteEdits(edits)
	var shipped *artifact.Artifact
	if j.cargo != nil {
		shipped = j.cargo.Artifact
	}
	live, _ := locked.Live()
	switch j.result.Drift = locked.Losses(edits, shipped); {
	case len(j.result.Drift) == 0:
	case r.request.OverwriteDrift:
		j.warn("overwrote files edited on the server: %s", j.result.Drift)
	case live.Unsettled:
		j.warn("release %d was interrupted while its hooks ran, and is kept with these changes: %s", live.Number, j.result.Drift)
	default:
		return fault.New(fault.DeployDrift, "files were edited on the server: %s", j.result.Drift).
			Hint("See the edits with: homeboy drift %s %s --diff", j.site.project.ID, j.component.ID).
			Hint("Then keep them (drift --pull, or the component's preserve), or discard them with --overwrite-drift.")
	}
	return nil
}

func (r *run) modes() target.Modes {
	return target.Modes{Folders: r.defaults.Permissions.Remote.DirMode, Files: r.defaults.Permissions.Remote.FileMode}
}

func (r *run) stage(ctx context.Context, j *job, locked *target.Locked) (target.Staged, error) {
	if j.cargo.Form != artifact.Upload {
		return locked.Stage(ctx, j.cargo, r.modes())
	}
	prefix := r.defaults.Deploy.ArtifactPrefix
	upload := prefix + filepath.Base(j.cargo.Path)
	if path.Base(upload) != upload {
		return target.Staged{}, fault.InvalidValue("defaults.deploy.artifact_prefix", prefix, "artifact_prefix cannot hold a slash")
	}
	command, err := template.Command(j.component.ExtractCommand, template.Values{
		"artifact": template.Text(upload), "targetDir": template.Text(locked.StageDir()),
	})
	if err != nil {
		return target.Staged{}, err
	}
	sent, err := locked.Upload(ctx, j.cargo, prefix)
	if err != nil {
		return target.Staged{}, err
	}
	if err := j.runOrFail(ctx, locked, "extract_command", locked.StageDir(), command); err != nil {
		return target.Staged{}, err
	}
	staged, err := locked.AcceptStage(ctx, upload, sent, r.modes())
	if err != nil {
		return staged, err
	}
	return staged, j.source.requireVersion(staged.VersionText)
}

// runOrFail runs a command that must succeed, and reports its status if it does not.
func (j *job) runOrFail(ctx context.Context, locked *target.Locked, what, dir, command string) error {
	output, err := locked.Run(ctx, dir, command)
	if err != nil || output.Status == 0 {
		return err
	}
	j.result.DeployExitCode = new(output.Status)
	return fault.New(fault.RemoteCommandFailed, "%s failed with %s", what, output.Complaint())
}
