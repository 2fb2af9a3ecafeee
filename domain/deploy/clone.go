package deploy

import (
	"context"
	_ "embed" // for the script
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
	"homeboy/domain/target"
	"homeboy/domain/template"
)

//go:embed clone.sh
var cloneScript string

// updateClone is the git strategy: the target is a clone, updated in place.
func (r *run) updateClone(ctx context.Context, j *job, locked *target.Locked) error {
	settings, tag := j.component.Git(), ""
	if settings.TagPattern != "" && j.source.version != "" {
		tag = template.Expand(settings.TagPattern, template.Values{"version": template.Text(j.source.version)})
		if err := r.refuseDowngrade(j, locked); err != nil {
			return err
		}
	}
	if !locked.Exists() {
		return fault.New(fault.DeployBadTarget, "%s does not exist", locked.Place.Dir).Hint("The git strategy updates a clone: make one there first.")
	}
	r.progress(j, "fetching")
	before, err := j.inClone(ctx, locked, "fetch", settings.Remote)
	if err != nil {
		return err
	}
	// A checkout that has begun is seen through.
	ctx, cancel := afterGrace(ctx)
	defer cancel()
	r.progress(j, "checking out")
	ref, err := j.inClone(context.WithoutCancel(ctx), locked, "update", settings.Remote, settings.Branch, tag)
	if err != nil {
		return err
	}
	if err := r.settleClone(ctx, j, locked); err != nil {
		return r.restoreClone(ctx, j, locked, before, err)
	}
	if err := r.checkHealth(ctx, j, locked); err != nil {
		return r.restoreClone(ctx, j, locked, before, err)
	}
	j.result.DeployedRef = ref
	return nil
}

// settleClone runs what follows a checkout.
func (r *run) settleClone(ctx context.Context, j *job, locked *target.Locked) error {
	versionText, err := locked.ReadVersion(ctx)
	if err != nil {
		return err
	}
	j.noteLiveVersion(versionText)
	for _, command := range j.component.Git().PostPull {
		r.progress(j, "running "+command)
		if err := j.runOrFail(ctx, locked, "the post_pull command "+shell.Quote(command), locked.Place.Dir, command); err != nil {
			return err
		}
	}
	return r.runHooks(ctx, j, locked)
}

func (r *run) restoreClone(ctx context.Context, j *job, locked *target.Locked, before string, cause error) error {
	r.progress(j, "rolling back")
	status := j.result.DeployExitCode
	defer func() { j.result.DeployExitCode = status }()
	if _, err := j.inClone(context.WithoutCancel(ctx), locked, "restore", strings.Fields(before)...); err != nil {
		return notRestored(j, cause, err)
	}
	j.result.RolledBack = true
	ctx, cancel := afterGrace(ctx)
	defer cancel()
	if err := r.settleClone(ctx, j, locked); err != nil {
		j.warn("after the rollback: %v", err)
	}
	return restored(cause)
}

// inClone calls a function of clone.sh, and returns what it prints.
func (j *job) inClone(ctx context.Context, locked *target.Locked, function string, args ...string) (string, error) {
	output, err := locked.Run(ctx, locked.Place.Dir, cloneScript+function+" "+shell.Join(args...))
	if err == nil && output.Status != 0 {
		j.result.DeployExitCode = new(output.Status)
		err = fault.New(fault.GitCommandFailed, "git failed in %s with %s", locked.Place.Dir, output.Complaint())
	}
	return strings.TrimSpace(output.Stdout), err
}
