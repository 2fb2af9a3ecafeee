package checks

import (
	"context"
	_ "embed"
	"io"
	"path/filepath"

	"homeboy/domain/baseline"
	"homeboy/domain/changedfiles"
	"homeboy/domain/component"
	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

//go:embed runner-steps.sh
var runnerSteps string

// maxVariableBytes is a little under what Linux allows one environment variable.
const maxVariableBytes = 127 << 10

// run is one check of one component.
type run struct {
	*Service
	Options
	Outcome

	kind      Kind
	component component.Component
	dir       string
	program   program
	args      []string
	scope     component.Scope
	context   *execution.Context
	// known is the baseline to compare with, or nil.
	known *baseline.Baseline
	// scratch holds the sidecar files until close.
	scratch string
	env     []string
}

// open refuses what it can before any script runs. The caller closes the run.
func (s *Service) open(ctx context.Context, kind Kind, of component.Component, options Options, args []string) (_ *run, err error) {
	r := &run{Service: s, Options: options, Outcome: Outcome{Status: Passed, Component: of.ID}, kind: kind, component: of, args: args, scope: kind.scopeOf(of)}
	if err := r.scope.Check(); err != nil {
		return nil, err
	}
	if r.dir, err = s.Catalog.LocalDir(ctx, of); err != nil {
		return nil, err
	}
	if r.program, err = s.findProgram(kind, of, r.dir); err != nil {
		return nil, err
	}
	if r.context, err = r.buildContext(ctx); err != nil {
		return nil, err
	}
	if options.compares() {
		if r.known, err = s.Baselines.Load(r.dir, string(kind)); err != nil {
			return nil, err
		}
		if r.known == nil && options.Ratchet {
			r.hint("There is no baseline to ratchet. Save one with --baseline.")
		}
	}
	if r.scratch, err = s.Files.TempDir(); err != nil {
		return nil, fault.IO("make a temporary folder", err)
	}
	r.set("HOMEBOY_CHANGED_SINCE", options.ChangedSince)
	return r, nil
}

func (r *run) close() {
	if err := r.Files.RemoveAll(r.scratch); err != nil {
		r.Reporter.Warn("temporary files were left behind: " + err.Error())
	}
}

// set leaves an empty value unset, so that the caller's own is inherited.
func (r *run) set(variable, value string) {
	if value != "" {
		r.env = append(r.env, variable+"="+value)
	}
}

func (r *run) switchOn(variable string, on bool) {
	if on {
		r.set(variable, "1")
	}
}

// execute runs the program once, and records its status and its fixes.
func (r *run) execute(ctx context.Context, output io.Writer) (err error) {
	steps := filepath.Join(r.scratch, "runner-steps.sh")
	if err := r.Files.WriteFile(steps, []byte(runnerSteps), 0o600); err != nil {
		return fault.IO("write "+steps, err)
	}
	r.set("HOMEBOY_RUNTIME_RUNNER_STEPS", steps)
	var watch *changedfiles.Watch
	if r.Fix {
		r.switchOn("HOMEBOY_AUTO_FIX", true)
		r.offer(fixResultsFile)
		if watch, err = r.Changed.Watch(ctx, r.dir); err != nil {
			return err
		}
	}
	if r.ExitCode, err = r.start(ctx, output); err != nil {
		return err
	}
	if r.ExitCode != 0 {
		r.fail()
	}
	if r.Fix {
		return r.recordFixes(ctx, watch)
	}
	return nil
}

func (r *run) saveBaseline(ctx context.Context, fingerprints []string, metadata jsondoc.Value) error {
	if err := r.Baselines.Save(ctx, r.dir, string(r.kind), r.component.ID, fingerprints, metadata); err != nil {
		return err
	}
	r.BaselineSaved = baseline.Path(r.dir)
	return nil
}
