package deploy

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"time"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/domain/phrase"
	"homeboy/domain/target"
	"homeboy/domain/template"
	"homeboy/domain/version"
)

// install is the staged deploy: compare, stage, switch, prove, record.
func (r *run) install(ctx context.Context, j *job, locked *target.Locked) error {
	if err := j.refuseTaken(locked); err != nil {
		return err
	}
	if err := r.refuseDowngrade(j, locked, j.source.version); err != nil {
		return err
	}
	if err := r.refuseDrift(j, locked); err != nil {
		return err
	}
	if err := r.backUp(ctx, j); err != nil {
		return err
	}
	if err := r.beginProof(ctx, j, locked); err != nil {
		return err
	}
	r.progress(j, "staging")
	adopts, release, put := locked.Adopts(), r.newRelease(j, locked), r.stageAndSwitch
	if j.firstInstall = locked.Vacant(); j.overridden() {
		put = r.installByOverride
	}
	staged, err := put(ctx, j, locked, release)
	if staged.BytesSent > 0 || staged.Counts != (target.Counts{}) {
		j.result.Files, j.result.BytesSent = &staged.Counts, &staged.BytesSent
	}
	if err != nil {
		return err
	}
	j.result.DeployedRef = j.source.ref
	if adopts {
		j.noteAdoption(release.Number-1, staged.Removed)
	}
	return nil
}

func (r *run) stageAndSwitch(ctx context.Context, j *job, locked *target.Locked, release target.Release) (target.Staged, error) {
	staged, err := r.stage(ctx, j, locked)
	if err != nil {
		return staged, err
	}
	wantVersion := cmp.Or(j.shippedVersion, j.source.versionTarget.Find(staged.VersionText))
	if release.Version == "" { // only the server could open the artifact
		release.Version = wantVersion
		if err := r.refuseDowngrade(j, locked, wantVersion); err != nil {
			return staged, err
		}
	}
	return staged, r.goLive(ctx, j, locked, release, wantVersion)
}

func (r *run) newRelease(j *job, locked *target.Locked) target.Release {
	return target.Release{
		Number: locked.NextNumber(), Component: j.component.ID, File: locked.Place.File,
		Version: j.source.version, Commit: j.source.status.Head, Origin: j.source.origin,
		Who: r.who(), When: r.Clock().UTC().Truncate(time.Second), DBBackup: j.site.dbBackup,
	}
}

func (j *job) noteAdoption(number int, removed target.Differences) {
	j.result.AdoptedRelease, j.result.RemovedFiles = number, removed.Paths()
	if len(removed) > 0 {
		j.warn("what was on the server is kept as release %d; no longer live: %s", number, phrase.FirstFew(removed.Paths()))
	}
}

func (r *run) refuseDowngrade(j *job, locked *target.Locked, shipped string) error {
	live := string(j.result.RemoteVersion)
	if release, recorded := locked.Live(); live == "" && recorded && locked.Exists() {
		live = release.Version
	}
	if r.request.AllowDowngrade || !version.Higher(live, shipped) {
		return nil
	}
	if j.source.origin != fromCheckout {
		return fault.New(fault.DeployDowngrade, "the live version %s is higher than the %s of %s", live, shipped, j.source.origin).
			Hint("Go back on purpose with --allow-downgrade.")
	}
	return fault.New(fault.DeployDowngrade, "the live version %s is higher than the local %s", live, shipped).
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
		shipped = j.cargo.Inside()
	}
	live, _ := locked.Live()
	switch j.result.Drift = locked.Losses(edits, shipped); {
	case len(j.result.Drift) == 0 || r.request.OverwriteDrift:
	case live.Unsettled:
		j.warn("release %d was interrupted while its hooks ran, and is kept with these changes: %s", live.Number, j.result.Drift)
	default:
		return fault.New(fault.DeployDrift, "files were edited on the server: %s", j.result.Drift).
			Hint("See the edits with: homeboy drift %s %s --diff", j.site.project.ID, j.component.ID).
			Hint("Then keep them (drift --pull, or the component's preserve), or discard them with --overwrite-drift.")
	}
	return nil
}

func (r *run) stage(ctx context.Context, j *job, locked *target.Locked) (target.Staged, error) {
	if j.cargo.Form != artifact.Upload {
		return locked.Stage(ctx, j.cargo)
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
	if err := j.runOrFail(ctx, locked, "extract_command", locked.StageDir(), readably(command)); err != nil {
		return target.Staged{}, err
	}
	staged, err := locked.AcceptStage(ctx, upload, sent, r.sources.modes)
	if err != nil {
		return staged, err
	}
	return staged, j.source.requireVersion(staged.VersionText)
}

// readably makes a command's files readable by the web server, whatever the login's umask.
func readably(command string) string { return "umask a+rx\n" + command }

// runOrFail runs a command that must succeed, and reports its status if it does not.
func (j *job) runOrFail(ctx context.Context, locked *target.Locked, what, dir, command string) error {
	output, err := locked.Run(ctx, dir, command)
	if err != nil || output.Status == 0 {
		return err
	}
	j.result.DeployExitCode = new(output.Status)
	return fault.New(fault.RemoteCommandFailed, "%s failed with %s", what, output.Complaint())
}
