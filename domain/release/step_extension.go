package release

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"homeboy/domain/execution"
	"homeboy/domain/extensionrun"
	"homeboy/domain/jsondoc"
)

type actionData struct {
	Extension string        `json:"extension"`
	Action    string        `json:"action"`
	Response  jsondoc.Value `json:"response"`
}

type runData struct {
	Extension string `json:"extension"`
	Success   bool   `json:"success"`
	ExitCode  int    `json:"exit_code"`
	Stdout    string `json:"stdout"`
	Stderr    string `json:"stderr"`
}

// payload is what an extension step is told: the release, and the step's config over the extension's settings.
func (r *release) payload(ctx context.Context, w work, subject extensionrun.Subject) (jsondoc.Value, error) {
	built, err := r.Contexts.Build(ctx, execution.Request{Extension: w.extension, Project: subject.Project, Component: subject.Component, Settings: r.expand(w.config)})
	if err != nil {
		return jsondoc.Value{}, err
	}
	payload := jsondoc.NewObject().With("release", r.facts())
	if len(built.Settings.Members()) > 0 {
		payload = payload.With("config", built.Settings)
	}
	return payload, nil
}

func (r *release) actionOf(ctx context.Context, w work) (extensionrun.Action, error) {
	subject, err := r.subject(ctx, w)
	if err != nil {
		return extensionrun.Action{}, err
	}
	payload, err := r.payload(ctx, w, subject)
	use := extensionrun.Action{Subject: subject, ID: w.action, Payload: payload, Settings: r.expand(w.config), Dir: r.dir}
	if extra := r.options(w).Data; err == nil && !extra.IsNull() {
		use.Payload = execution.Overlay(execution.Overlay(payload.With("data", extra), extra), payload)
		if extra.Kind() == jsondoc.Array {
			use.Rows = extra
		}
	}
	return use, err
}

func (r *release) act(ctx context.Context, w work) (actionData, error) {
	data := actionData{Extension: w.extension.ID, Action: w.action}
	use, err := r.actionOf(ctx, w)
	if err != nil {
		return data, err
	}
	answer, err := r.Runner.Act(ctx, use)
	if err != nil {
		return data, err
	}
	data.Response = answer.Response
	if err := exitFault(fmt.Sprintf("the action %s of %q", w.action, w.extension.ID), answer.Output); err != nil || !w.packs() {
		return data, err
	}
	return data, r.keepArtifacts(ctx, answer.Stdout)
}

// keepArtifacts journals what a package step made, if the publishers can use it.
func (r *release) keepArtifacts(ctx context.Context, stdout string) error {
	made, err := parseArtifacts(stdout)
	if err != nil {
		return err
	}
	artifacts, packed := slices.Clone(r.journal.Artifacts), r.journal.Packed
	for _, one := range made {
		r.journal.Artifacts = append(slices.DeleteFunc(r.journal.Artifacts, func(old artifact) bool { return old.Path == one.Path }), one)
		if r.exists(one.Path) {
			r.journal.Packed = including(r.journal.Packed, one.Path)
		}
	}
	if err = r.checkPackage(ctx); err != nil {
		r.journal.Artifacts, r.journal.Packed = artifacts, packed // A mended step may report other files.
	}
	return err
}

// exists takes a path that is absolute, or relative to the component.
func (r *release) exists(path string) bool {
	if !filepath.IsAbs(path) {
		path = filepath.Join(r.dir, path)
	}
	_, err := r.Files.Stat(path)
	return err == nil
}

func (r *release) runOf(ctx context.Context, w work) (extensionrun.Run, error) {
	subject, err := r.subject(ctx, w)
	if err != nil {
		return extensionrun.Run{}, err
	}
	options := r.options(w)
	payload, err := r.payload(ctx, w, subject)
	run := extensionrun.Run{Subject: subject, Inputs: options.Inputs, Args: options.Args, Settings: payload, Release: payload}
	if options.Command != "" {
		run.Args = slices.Concat([]string{options.Command}, options.Args)
	}
	return run, err
}

func (r *release) runExtension(ctx context.Context, w work) (runData, error) {
	run, err := r.runOf(ctx, w)
	if err != nil {
		return runData{Extension: w.extension.ID}, err
	}
	output, err := r.Runner.Run(ctx, run)
	if err == nil {
		err = exitFault(fmt.Sprintf("extension %q", w.extension.ID), output)
	}
	// A command that was not written as a package action may print anything.
	if _, unlisted := parseArtifacts(output.Stdout); err == nil && w.packs() && unlisted == nil {
		err = r.keepArtifacts(ctx, output.Stdout)
	} else if err == nil && w.packs() {
		r.warn("extension %q printed no list of artifacts, so it gives the publishers none", w.extension.ID)
		err = r.checkPackage(ctx)
	}
	return runData{Extension: w.extension.ID, Success: err == nil, ExitCode: output.Status, Stdout: output.Stdout, Stderr: output.Stderr}, err
}
