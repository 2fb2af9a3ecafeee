package deploy

import (
	"context"
	"path"
	"path/filepath"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/domain/target"
)

// supply finds what is to ship, where that is not the build of a checkout.
func (r *run) supply(ctx context.Context, chosen *plan) error {
	if !r.request.finished() {
		return nil
	}
	jobs := jobsOf(chosen.sites)
	if len(jobs) > 0 && jobs[0].component.LocalPath != "" {
		if _, err := r.Catalog.LocalDir(ctx, jobs[0].component); err != nil {
			r.Reporter.Warn(err.Error() + "; none is needed, but no homeboy.json adds to the component's record")
		}
	}
	if r.request.from != "" {
		return r.supplyPromotion(ctx, chosen)
	}
	return r.supplyArtifact(ctx, jobs)
}

// jobsOf lists the jobs of the sites that are still to be worked on.
func jobsOf(sites []*site) (jobs []*job) {
	for _, site := range sites {
		if site.pending() {
			jobs = append(jobs, site.jobs...)
		}
	}
	return jobs
}

// supplyArtifact opens the given artifact as each site needs it, and takes the version from it.
func (r *run) supplyArtifact(ctx context.Context, jobs []*job) error {
	given := r.sources.given
	if _, err := r.Files.Stat(given); err != nil {
		return fault.Invalid("artifact", "cannot read the artifact: %v", err).Hint("Give the path of a zip, a tar, a folder or a file.")
	}
	for _, j := range jobs {
		switch {
		case j.component.ID != jobs[0].component.ID:
			return fault.Invalid("artifact", "--artifact is for one component, but %q and %q are selected", jobs[0].component.ID, j.component.ID)
		case j.byGit():
			return fault.Invalid("artifact", "%q uses the git strategy on %s, which takes no artifact", j.component.ID, j.site.project.ID).
				Hint("Deploy it without --artifact.")
		}
		loaded := r.sources.load(ctx, j.source, j.cargoKey())
		if loaded.err != nil {
			return loaded.err
		}
		if err := j.refuseOtherForm(loaded.cargo); err != nil {
			return err
		}
		j.source.version, j.source.origin = loaded.version, "artifact:"+filepath.Base(given)
		if file := j.source.versionTarget.File; loaded.version == "" && file != "" && loaded.cargo.Inside().Form != artifact.Upload {
			j.source.versionErr = fault.Invalid("artifact", "the artifact has no version in %s, so a downgrade would go unnoticed", file)
		}
	}
	return nil
}

// refuseOtherForm keeps a stray file out of a component's folder, and a tree
// from replacing the folder that holds a component of one file.
func (j *job) refuseOtherForm(cargo *target.Cargo) error {
	usual, file := filepath.Base(j.component.BuildArtifact), fileOf(cargo)
	const hint = "If that is meant, change the component's build_artifact."
	switch sameName, _ := filepath.Match(usual, file); { // a bad glob matches nothing
	case file == "" && j.site.files[j.component.ID] != "":
		return fault.Invalid("artifact", "%q is the one file %s, but %s would replace a whole folder", j.component.ID, usual, cargo.Path).Hint(hint)
	case file == "" || sameName || file == usual:
		return nil
	case j.component.BuildArtifact != "":
		return fault.Invalid("artifact", "%q ships as %s, but %s would be copied into its target as one more file", j.component.ID, usual, file).
			Hint("An archive's name ends in .zip, .tar, .tar.gz or .tgz.").Hint(hint)
	case path.Base(j.component.RemotePath) == file && path.Ext(file) != "":
		return fault.Invalid("artifact", "remote_path ends in %s, but nothing says that %q is one file", file, j.component.ID).
			Hint("Say so with: homeboy component set %s --build-artifact %s", j.component.ID, file)
	}
	return nil
}
