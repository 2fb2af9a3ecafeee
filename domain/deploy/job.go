package deploy

import (
	"context"
	"fmt"
	"path"

	"homeboy/domain/artifact"
	"homeboy/domain/component"
	"homeboy/domain/deploy/proof"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/target"
)

// job is one component on its way to one site.
type job struct {
	site *site
	// component has the project's overrides applied.
	component component.Component
	source    *source
	// cargo is the opened artifact, once there is one.
	cargo *target.Cargo
	// shippedVersion is the one in the artifact, if Homeboy stages its version file.
	shippedVersion string
	// The hooks, override and verification come from the component and from extensions.
	preHooks, hooks []serverCommand
	override        *override
	verification    *verification
	// wrapped says that the target is a package, which cannot be one folder alone.
	wrapped bool
	// prover is the linked extension that brings a proof, and proof the one under way.
	prover *extension.Extension
	proof  *proof.Proof
	// looked is true once the proof has seen the site as it was.
	looked bool
	// firstInstall is true if the target had no files before.
	firstInstall bool
	// unproven is true if the live release never finished its proof.
	unproven bool
	result   Result
}

func (r *run) newJob(ctx context.Context, to *site, one component.Component) *job {
	return &job{site: to, component: one, source: r.sources.of(ctx, one), result: Result{ID: one.ID}}
}

func (j *job) byGit() bool { return j.component.DeployStrategy == component.StrategyGit }

func (j *job) subject() string { return j.site.project.ID + "/" + j.component.ID }

func (j *job) cargoKey() cargoKey {
	return cargoKey{j.component.BuildArtifact, artifact.Options{
		TargetName: path.Base(j.component.RemotePath), ExtractCommand: j.component.ExtractCommand, Whole: j.override != nil,
		Scope: deployScope(j.component), Wrapped: j.wrapped,
	}}
}

// noteLocalVersion reports the checkout's version, or why there is none.
func (j *job) noteLocalVersion() {
	j.result.LocalVersion = jsondoc.Nullable(j.source.version)
	if j.source.versionErr != nil {
		j.warn("%v", j.source.versionErr)
	}
}

// noteLiveVersion reports the version in the content of the live version file.
func (j *job) noteLiveVersion(content string) string {
	live := j.source.versionTarget.Find(content)
	j.result.RemoteVersion = jsondoc.Nullable(live)
	return live
}

func (j *job) noteEdits(edits target.Differences) {
	j.result.Drift = edits.Only(target.Added, target.Modified)
	j.result.MissingFiles = edits.Only(target.Deleted).Paths()
}

func (j *job) warn(format string, args ...any) {
	j.result.Warnings = append(j.result.Warnings, fmt.Sprintf(format, args...))
}

func (j *job) fail(err error) {
	cause := fault.From(err)
	j.result.Status, j.result.Error, j.result.ErrorCode, j.result.Hints = Failed, jsondoc.Nullable(cause.Message), string(cause.Code), cause.Hints
}

func (r *run) progress(of *job, step string) { r.board.Step(of.site.project.ID, of.component.ID, step) }

// announce reports how a job has ended.
func (r *run) announce(ended *job) {
	r.passOnWarnings(ended)
	r.progress(ended, string(ended.result.Status))
}

func (r *run) passOnWarnings(of *job) {
	for _, warning := range of.result.Warnings {
		r.Reporter.Warn(of.subject() + ": " + warning)
	}
}
