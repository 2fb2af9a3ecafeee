package deploy

import (
	"context"
	"fmt"
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/target"
	"homeboy/domain/template"
)

// stageVariable names the folder that is about to go live.
const stageVariable = "stage_dir"

// prepareStage runs the pre:deploy hooks, if there are any, on a complete stage.
func (r *run) prepareStage(ctx context.Context, j *job, locked *target.Locked) error {
	if len(j.preHooks) == 0 {
		return nil
	}
	return locked.Preparing(ctx, func() error { return r.runPreHooks(ctx, j, locked, locked.StageDir()) })
}

// runPreHooks stops at the first hook that fails. stage is empty if nothing is staged.
func (r *run) runPreHooks(ctx context.Context, j *job, locked *target.Locked, stage string) error {
	for i, hook := range j.preHooks {
		// The proof's first look must not see what a hook does to the site.
		if err := j.awaitFirstLook(ctx); err != nil {
			return err
		}
		r.progress(j, fmt.Sprintf("running %s hook %d of %d", component.PreDeploy, i+1, len(j.preHooks)))
		what := hook.describe(component.PreDeploy + " hook")
		if stage == "" && slices.Contains(template.Names(hook.text), stageVariable) {
			return fault.Invalid("hooks", "%s uses {{%s}}, but the git strategy stages nothing", what, stageVariable).
				Hint("Use {{install_dir}}, where the new commit has been fetched but not checked out.")
		}
		line, err := r.fill(ctx, j, hook, template.Values{stageVariable: template.Text(stage)})
		if err != nil {
			return err
		}
		output, err := locked.Run(ctx, "", j.asOwner(component.PreDeploy, hook, line))
		if err != nil {
			return err
		}
		if output.Status != 0 {
			j.result.DeployExitCode = new(output.Status)
			return fault.New(fault.RemoteCommandFailed, "%s failed with %s", what, output.Complaint()).Hint("Nothing was switched.")
		}
		j.passOnNotes(output)
	}
	return nil
}
