package deploy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/target"
	"homeboy/domain/template"
)

// interruptGrace is how long a site that has switched gets to finish its hooks
// and checks after Ctrl-C.
const interruptGrace = 5 * time.Second

// goLive switches to the stage and proves it. A release that fails is taken back.
func (r *run) goLive(ctx context.Context, j *job, locked *target.Locked, release target.Release, wantVersion string) error {
	ending, failed := target.Ending{Outcome: target.Deployed}, target.Failed
	if release.Kept {
		failed = release.Outcome
	}
	if release.Outcome == target.Adopted {
		ending.Outcome = target.Adopted
	}
	if replaced, _ := locked.Live(); release.Number < replaced.Number {
		ending.OutgoingOutcome = target.RolledBack
	}
	if err := r.prepareStage(ctx, j, locked); err != nil {
		return err
	}
	if err := j.awaitFirstLook(ctx); err != nil {
		return err
	}
	r.progress(j, "switching")
	handover := r.handover(j, release)
	if ending.Keep = j.component.KeepReleases; !j.runsCommands() {
		handover.Final = &ending
	}
	switched, err := locked.Switch(ctx, handover)
	if err != nil && locked.Lost() && !fault.Is(err, fault.DeployUploadFailed) {
		return fault.From(err).Hint("The switch may have begun. This completes it, and shows what is live: homeboy history %s %s", j.site.project.ID, j.component.ID)
	}
	if err != nil {
		return err
	}
	j.result.Release, j.result.Switch = release.Number, switched.Method
	if handover.Final == nil {
		return r.conclude(ctx, j, locked, ending, failed, wantVersion, switched.VersionText)
	}
	if err := j.readBack(switched.VersionText, wantVersion); err != nil {
		// The files were hashed, so the version file is preserved, or was written just now.
		j.warn("%v", err)
	}
	return nil
}

// readBack reports the live version, which must be the wanted one if there is any.
func (j *job) readBack(versionText, want string) error {
	if live := j.noteLiveVersion(versionText); want != "" && live != want {
		return wrongVersion(live, want)
	}
	return nil
}

// handover gives a release the record that stands if this client is lost.
func (r *run) handover(j *job, release target.Release) target.Handover {
	switch release.Unsettled = len(j.hooks) > 0; {
	case release.Kept: // it has been proved before
	case j.runsCommands():
		release.Outcome = target.Interrupted
	default:
		release.Outcome = target.Deployed
	}
	return target.Handover{Incoming: release, LiveVersion: string(j.result.RemoteVersion), OverwriteDrift: r.request.OverwriteDrift}
}

func (j *job) runsCommands() bool {
	return len(j.hooks) > 0 || j.verification != nil || len(j.healthChecks()) > 0 || j.proof != nil
}

// conclude proves what is now live, and then records it or takes it back.
func (r *run) conclude(ctx context.Context, j *job, locked *target.Locked, ending target.Ending, failed target.Outcome, wantVersion, versionText string) error {
	if err := j.readBack(versionText, wantVersion); err != nil {
		return r.takeBack(ctx, j, locked, failed, err)
	}
	if err := r.prove(ctx, j, locked); err != nil {
		return r.takeBack(ctx, j, locked, failed, err)
	}
	ending.Keep = j.component.KeepReleases
	if err := locked.Finish(ctx, ending); fault.Is(err, fault.DeployLocked) {
		return err
	} else if err != nil {
		j.warn("the release is live, but its record could not be closed: %v", err)
	}
	return nil
}

func wrongVersion(live, want string) error {
	return fault.New(fault.DeployUnverified, "the version read back from the server is %s, not %s", cmp.Or(live, "missing"), want)
}

// prove runs the verification, the hooks, the proof and the health checks.
func (r *run) prove(ctx context.Context, j *job, locked *target.Locked) error {
	ctx, cancel := afterGrace(ctx)
	defer cancel()
	if err := j.refresh(ctx); err != nil {
		return err
	}
	if err := r.verify(ctx, j, locked); err != nil {
		return err
	}
	if err := r.runHooks(ctx, j, locked); err != nil {
		return err
	}
	return r.checkSite(ctx, j, locked)
}

func (r *run) verify(ctx context.Context, j *job, locked *target.Locked) error {
	check := j.verification
	if check == nil {
		return nil
	}
	r.progress(j, "verifying")
	command, err := r.fill(ctx, j, serverCommand{check.VerifyCommand, check.from}, nil)
	if err != nil {
		return err
	}
	output, err := locked.Run(ctx, "", command)
	if err != nil || (output.Status == 0 && strings.TrimSpace(output.Stdout) != "") {
		return err
	}
	message := template.Expand(check.VerifyErrorMessage, j.extensionVariables(check.from))
	return fault.New(fault.DeployUnverified, "%s", cmp.Or(message, "the verification of "+check.from.ID+" failed")).
		Hint("This check comes from the extension %s. It gave %s", check.from.ID, output.Complaint())
}

// takeBack restores what was live, and returns the cause with what became of it.
func (r *run) takeBack(ctx context.Context, j *job, locked *target.Locked, outcome target.Outcome, cause error) error {
	r.progress(j, "rolling back")
	versionText, err := locked.Undo(ctx, outcome)
	if err != nil {
		return notRestored(j, cause, err)
	}
	j.result.RolledBack, j.firstInstall = true, false
	j.noteLiveVersion(versionText)
	if restored, _ := locked.History.Live(locked.Place.File); restored.Outcome == target.Interrupted {
		j.warn("release %d, which is live again, was never proved; `homeboy rollback` goes to the last good one", restored.Number)
	}
	hooking, cancel := afterGrace(ctx)
	defer cancel()
	if err = j.refresh(hooking); err == nil && locked.Exists() {
		err = r.runHooks(hooking, j, locked)
	}
	j.checkRecovery(hooking)
	if err := errors.Join(err, locked.Finish(ctx, target.Ending{Keep: j.component.KeepReleases})); err != nil {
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
	return failure.Hint("The new files may be live, unproven. See: homeboy history %s %s", j.site.project.ID, j.component.ID).
		Hint("If they are, go back with: homeboy rollback %s %s", j.site.project.ID, j.component.ID)
}

// runHooks runs every hook, however the others end, and records their work. Only
// a lost link, Ctrl-C or a hook that names an error fails the deploy.
func (r *run) runHooks(ctx context.Context, j *job, locked *target.Locked) error {
	if len(j.hooks) == 0 {
		return nil
	}
	err := locked.Recording(ctx, func() error {
		for i, hook := range j.hooks {
			r.progress(j, fmt.Sprintf("running hook %d of %d", i+1, len(j.hooks)))
			switch err := r.runOptional(ctx, j, locked, component.PostDeploy+" hook", hook, nil); {
			case err != nil && ctx.Err() != nil:
				return fault.New(fault.Interrupted, "interrupted in hook %d of %d", i+1, len(j.hooks))
			case err != nil:
				return err
			}
		}
		return nil
	})
	if err == nil && locked.HooksChangedFiles() {
		err = j.refresh(ctx)
	}
	return err
}

// runOptional runs a command whose failure is only a warning, unless it names an error.
func (r *run) runOptional(ctx context.Context, j *job, locked *target.Locked, what string, command serverCommand, names template.Values) error {
	what = command.describe(what)
	line, err := r.fill(ctx, j, command, names)
	if err != nil {
		j.warn("%s was not run: %v", what, err)
		return nil
	}
	switch output, err := locked.Run(ctx, "", j.asOwner(component.PostDeploy, command, line)); {
	case err != nil:
		if ctx.Err() != nil {
			j.warn("%s was interrupted", what)
		}
		return err
	case output.Status == 0:
		j.passOnNotes(output)
	case j.proves() && !j.result.RolledBack && len(marked(output.Stdout, "homeboy:error ")) > 0:
		return fault.New(fault.DeployUnhealthy, "the release does not work: %s", marked(output.Stdout, "homeboy:error ")[0]).Hint("Mend that and deploy again.")
	default:
		j.warn("%s failed with %s", what, output.Complaint())
	}
	return nil
}

// asOwner is for the hooks of an extension that run its tool, and so the site's code.
func (j *job) asOwner(event string, command serverCommand, line string) string {
	if from := command.from; from.CLI != nil && from.CLI.RunAsOwner && slices.Contains(from.Hooks[event], command.text) {
		return remote.AsOwner(j.site.basePath, j.site.project.RunAs, line)
	}
	return line
}

func (j *job) passOnNotes(output target.Output) {
	for _, note := range marked(output.Stdout, "homeboy:note ") {
		j.warn("%s", note)
	}
}

// marked returns the rest of each line that starts with a mark.
func marked(output, mark string) (texts []string) {
	for line := range strings.Lines(output) {
		if text, found := strings.CutPrefix(line, mark); found {
			texts = append(texts, strings.TrimSpace(text))
		}
	}
	return texts
}

// afterGrace returns a context that ends a little after its parent does.
func afterGrace(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	stop := context.AfterFunc(parent, func() { time.AfterFunc(interruptGrace, cancel) })
	return ctx, func() { stop(); cancel() }
}
