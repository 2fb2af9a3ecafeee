package deploy

import (
	"context"
	"path"
	"path/filepath"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/target"
	"homeboy/domain/template"
)

// overridden reports whether an extension installs the artifact. A folder is
// always staged.
func (j *job) overridden() bool { return j.override != nil && j.cargo.Form == artifact.Upload }

// installByOverride lets an extension's command change the live folder, with a
// kept copy to fall back on.
func (r *run) installByOverride(ctx context.Context, j *job, locked *target.Locked, release target.Release) (target.Staged, error) {
	stagingPath, err := remote.Absolute(ctx, j.site.host, j.override.StagingPath)
	if err != nil {
		return target.Staged{}, err
	}
	uploaded, sent, err := locked.UploadTo(ctx, j.cargo, stagingPath)
	if err != nil {
		return target.Staged{}, err
	}
	names := template.Values{"artifact": template.Text(path.Base(uploaded)), "stagingArtifact": template.Text(uploaded)}
	install, err := r.fill(ctx, j, serverCommand{j.override.InstallCommand, j.override.from}, names)
	if err != nil {
		return target.Staged{}, err
	}
	if err := r.runPreHooks(ctx, j, locked, path.Dir(uploaded)); err != nil {
		return target.Staged{}, err
	}
	if err := j.awaitFirstLook(ctx); err != nil {
		return target.Staged{}, err
	}
	hadVersion := j.result.RemoteVersion != ""
	if err := locked.Guard(ctx, r.handover(j, release)); err != nil {
		return target.Staged{}, err
	}
	j.result.Release = release.Number

	r.progress(j, "installing by "+j.override.from.ID)
	installed, err := r.runOverride(ctx, j, locked, install, names)
	installed.BytesSent = sent
	if err == nil {
		err = j.requireInstalled(installed, hadVersion)
	}
	if err == nil {
		err = locked.Publish(ctx)
	}
	if err != nil {
		return installed, r.takeBack(ctx, j, locked, target.Failed, err)
	}
	return installed, r.conclude(ctx, j, locked, target.Ending{Outcome: target.Deployed}, target.Failed, "", installed.VersionText)
}

func (r *run) runOverride(ctx context.Context, j *job, locked *target.Locked, install string, names template.Values) (target.Staged, error) {
	running, cancel := afterGrace(ctx)
	defer cancel()
	failure := j.runOrFail(running, locked, "the install command of "+j.override.from.ID, "", readably(install))
	if cleanup := j.override.CleanupCommand; cleanup != "" {
		// A lost link shows in the next step.
		_ = r.runOptional(running, j, locked, "cleanup command", serverCommand{cleanup, j.override.from}, names)
	}
	modes := new(r.sources.modes)
	if failure != nil || j.override.SkipPermissionsFix {
		modes = nil
	}
	installed, err := locked.AcceptLive(ctx, modes)
	if failure != nil {
		return installed, failure
	}
	return installed, err
}

// requireInstalled catches a command that exits 0 without doing its job.
func (j *job) requireInstalled(installed target.Staged, hadVersion bool) error {
	live, local := j.noteLiveVersion(installed.VersionText), j.source.version
	_, shipsVersion := j.cargo.Inside().Nearest(j.source.versionTarget.File)
	if local != "" && live != local && (live != "" || hadVersion || shipsVersion) {
		return wrongVersion(live, local)
	}
	if installed.Empty && j.cargo.Unpacked != nil {
		return fault.New(fault.DeployUnverified, "the install command of %s left nothing of %s in the target",
			j.override.from.ID, filepath.Base(j.cargo.Path))
	}
	if differences := installed.Lacks(j.cargo.Unpacked); len(differences) > 0 {
		j.warn("after the install command of %s, the live files differ from the artifact: %s", j.override.from.ID, differences)
	}
	return nil
}
