package release

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"homeboy/domain/execution"
	"homeboy/domain/extensionrun"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

type actionData struct {
	Extension string        `json:"extension"`
	Action    string        `json:"action"`
	Response  jsondoc.Value `json:"response"`

	stdout string
}

type runData struct {
	Extension string `json:"extension"`
	Success   bool   `json:"success"`
	ExitCode  int    `json:"exit_code"`
	Stdout    string `json:"stdout"`
	Stderr    string `json:"stderr"`
}

func (r *release) subject(w work) extensionrun.Subject {
	return extensionrun.Subject{Extension: w.extension, Component: &r.component}
}

// payload is what an extension step is told: the release, and the step's config over the extension's settings.
func (r *release) payload(ctx context.Context, w work) (jsondoc.Value, error) {
	built, err := r.Contexts.Build(ctx, execution.Request{Extension: w.extension, Component: &r.component, Settings: r.expand(w.config)})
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
	payload, err := r.payload(ctx, w)
	use := extensionrun.Action{Subject: r.subject(w), ID: w.action, Payload: payload, Settings: r.expand(w.config), Dir: r.dir}
	if extra := r.options(w).Data; err == nil && !extra.IsNull() {
		use.Payload = execution.Overlay(execution.Overlay(payload.With("data", extra), extra), payload)
		if extra.Kind() == jsondoc.Array {
			use.Rows = extra
		}
	}
	return use, err
}

// checkActions finds the steps that are sure to fail, perhaps once the tag is public.
func (r *release) checkActions(ctx context.Context) (problems []error) {
	for _, step := range r.steps {
		if step.work.action == "" || step.Status != Ready {
			continue
		}
		use, err := r.actionOf(ctx, step.work)
		if err == nil {
			err = r.Runner.CheckAction(ctx, use)
		}
		if err == nil {
			continue
		}
		cause := fault.From(err)
		refusal := fault.Invalid("release.steps", "step %q cannot work: %s", step.ID, cause.Message)
		if refusal.Hints = cause.Hints; step.work.action == publishAction {
			refusal = refusal.Hint("To release without publishing, add --skip-publish.")
		}
		problems = append(problems, refusal)
	}
	return problems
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
	data.Response, data.stdout = answer.Response, answer.Stdout
	if err := exitFault(fmt.Sprintf("the action %s of %q", w.action, w.extension.ID), answer.Output); err != nil || w.action != packageAction {
		return data, err
	}
	return data, r.keepArtifacts(data.stdout)
}

// keepArtifacts journals what a package action made.
func (r *release) keepArtifacts(stdout string) error {
	made, err := parseArtifacts(stdout)
	for _, one := range made {
		r.journal.Artifacts = append(slices.DeleteFunc(r.journal.Artifacts, func(old artifact) bool { return old.Path == one.Path }), one)
		if r.exists(one.Path) {
			r.journal.Packed = including(r.journal.Packed, one.Path)
		}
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

func (r *release) runExtension(ctx context.Context, w work) (runData, error) {
	options := r.options(w)
	payload, err := r.payload(ctx, w)
	if err != nil {
		return runData{Extension: w.extension.ID}, err
	}
	run := extensionrun.Run{Subject: r.subject(w), Inputs: map[string]string{}, Args: options.Args, Settings: payload, Release: payload}
	for _, input := range options.Inputs {
		run.Inputs[input.ID] = execution.TextOf(input.Value)
	}
	if options.Command != "" {
		run.Args = slices.Concat([]string{options.Command}, options.Args)
	}
	output, err := r.Runner.Run(ctx, run)
	if err == nil {
		err = exitFault(fmt.Sprintf("extension %q", w.extension.ID), output)
	}
	return runData{Extension: w.extension.ID, Success: err == nil, ExitCode: output.Status, Stdout: output.Stdout, Stderr: output.Stderr}, err
}
