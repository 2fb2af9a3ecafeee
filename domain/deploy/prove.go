package deploy

import (
	"context"
	"errors"
	"fmt"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/target"
	"homeboy/domain/template"
)

const (
	postDeploy = "post:deploy"
	// interruptGrace is how long a site that has switched gets to finish its
	// hooks and checks after Ctrl-C.
	interruptGrace = 5 * time.Second
)

// goLive switches to the stage and proves it. A release that fails is taken back.
func (r *run) goLive(ctx context.Context, j *job, locked *target.Locked, release target.Release, wantVersion string) error {
	passed, failed := target.Deployed, target.Failed
	if release.Kept {
		failed = release.Outcome
	}
	if release.Outcome == target.Adopted {
		passed = target.Adopted
	}
	release.Outcome, release.Unsettled = passed, len(j.hooks()) > 0
	if release.Unsettled || j.hasChecks() {
		release.Outcome = target.Interrupted
	}
	replaced, _ := locked.Live()

	r.progress(j, "switching")
	switched, err := locked.Switch(ctx, target.Handover{
		Incoming: release, LiveVersion: string(j.result.RemoteVersion), OverwriteDrift: r.request.OverwriteDrift,
	})
	if err != nil {
		return err
	}
	j.result.Release, j.result.Switch = release.Number, switched.Method
	ending := target.Ending{Outcome: passed, CommandsRan: release.Unsettled || j.hasChecks(), Keep: j.component.KeepReleases}
	if err := r.prove(ctx, j, locked, wantVersion, switched.VersionText); err != nil {
		return r.takeBack(ctx, j, locked, failed, err)
	}
	if release.Number < replaced.Number {
		ending.OutgoingOutcome = target.RolledBack
	}
	if err := locked.Finish(ctx, ending); err != nil {
		j.warn("the release is live, but its record could not be closed: %v", err)
	}
	return nil
}

// prove reads the version back, and runs the hooks and the health checks.
func (r *run) prove(ctx context.Context, j *job, locked *target.Locked, wantVersion, versionText string) error {
	ctx, cancel := afterGrace(ctx)
	defer cancel()
	if live := j.noteLiveVersion(versionText); wantVersion != "" && live != wantVersion {
		return fault.New(fault.DeployUnverified, "the version read back from the server is %q, not %s", live, wantVersion)
	}
	if err := r.runHooks(ctx, j, locked); err != nil {
		return err
	}
	return r.checkHealth(ctx, j, locked)
}

// takeBack restores what was live, and returns the cause with what became of it.
func (r *run) takeBack(ctx context.Context, j *job, locked *target.Locked, outcome target.Outcome, cause error) error {
	r.progress(j, "rolling back")
	versionText, err := locked.Undo(ctx, outcome)
	if err != nil {
		return notRestored(j, cause, err)
	}
	j.result.RolledBack = true
	j.noteLiveVersion(versionText)
	hooking, cancel := afterGrace(ctx)
	defer cancel()
	if locked.Exists() {
		err = r.runHooks(hooking, j, locked)
	}
	ending := target.Ending{CommandsRan: len(j.hooks()) > 0, Keep: j.component.KeepReleases}
	if err := errors.Join(err, locked.Finish(ctx, ending)); err != nil {
		j.warn("after the rollback: %v", err)
	}
	return restored(cause)
}

func restored(cause error) error {
	failure := *fault.From(cause)
	failure.Message += "; rolled back"
	return &failure
}

func notRestored(j *job, cause, err error) error {
	failure := *fault.From(cause)
	if err.Error() != cause.Error() {
		failure.Message += fmt.Sprintf("; then the rollback failed: %v", err)
	}
	return failure.Hint("The new files may be live, unproven. See: homeboy history %s %s", j.site.project.ID, j.component.ID)
}

func (j *job) hooks() []string { return j.component.Hooks[postDeploy] }

// runHooks runs every hook, however the others end. Only a lost link is an error.
func (r *run) runHooks(ctx context.Context, j *job, locked *target.Locked) error {
	for _, hook := range j.hooks() {
		r.progress(j, "running "+hook)
		command, err := template.Command(hook, j.variables())
		if err != nil {
			j.warn("a %s hook was not run: %v", postDeploy, err)
			continue
		}
		switch output, err := locked.Run(ctx, "", command); {
		case err != nil && ctx.Err() != nil:
			j.warn("the %s hook %q was interrupted", postDeploy, hook)
		case err != nil:
			return err
		case output.Status != 0:
			j.warn("the %s hook %q failed with %s", postDeploy, hook, output.Complaint())
		}
	}
	return nil
}

// afterGrace returns a context that ends a little after its parent does.
func afterGrace(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	stop := context.AfterFunc(parent, func() { time.AfterFunc(interruptGrace, cancel) })
	return ctx, func() { stop(); cancel() }
}
