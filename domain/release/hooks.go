package release

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/ports"
)

// hook is a command, and the extension that it comes from, if any.
type hook struct {
	command   string
	extension extension.Extension
}

type hookResult struct {
	Command  string `json:"command"`
	Success  bool   `json:"success"`
	ExitCode int    `json:"exit_code"`
}

type postReleaseData struct {
	Commands     []hookResult `json:"commands"`
	AllSucceeded bool         `json:"all_succeeded"`
}

// hooks lists an event's commands: the extensions', by id, and then the component's.
func (r *release) hooks(event string) (hooks []hook) {
	for _, ext := range r.linked {
		for _, command := range ext.Hooks[event] {
			hooks = append(hooks, hook{command, ext})
		}
	}
	for _, command := range r.component.Hooks[event] {
		hooks = append(hooks, hook{command: command})
	}
	return hooks
}

// fire runs the hooks of an event that the journal does not show as finished.
// failed says whether a failure, given in words, ends the event.
func (r *release) fire(ctx context.Context, event string, failed func(problem error) error) error {
	finished := slices.Clone(r.journal.Hooks[event])
	for _, next := range r.hooks(event) {
		if at := slices.IndexFunc(finished, func(earlier hookResult) bool { return earlier.Command == next.command }); at >= 0 {
			finished = slices.Delete(finished, at, at+1)
			continue
		}
		output, err := r.runHook(ctx, event, next)
		if err != nil {
			return err
		}
		if output.Status != 0 {
			if err := failed(exitFault(fmt.Sprintf("the %s hook `%s`", event, next.command), output)); err != nil {
				return err
			}
		}
		if r.journal.Hooks == nil {
			r.journal.Hooks = map[string][]hookResult{}
		}
		r.journal.Hooks[event] = append(r.journal.Hooks[event], hookResult{next.command, output.Status == 0, output.Status})
		if err := r.saveJournal(); err != nil {
			return err
		}
	}
	return nil
}

func (r *release) runHook(ctx context.Context, event string, next hook) (output execution.Output, err error) {
	r.Reporter.Progress(r.component.ID, event+": "+next.command)
	built, err := r.Contexts.Build(ctx, execution.Request{Extension: next.extension, Component: &r.component})
	if err != nil {
		return output, err
	}
	run := func() (err error) {
		output, err = built.Run(ctx, ports.Process{Line: next.command, Dir: r.dir, Env: []string{
			"HOMEBOY_RELEASE_VERSION=" + r.journal.Version, "HOMEBOY_RELEASE_TAG=" + r.journal.Tag,
		}})
		return err
	}
	if event == component.PostRelease {
		err = run()
	} else {
		err = r.watch(ctx, &r.journal.Files, run)
	}
	return output, err
}

// runBumpHooks stops at the first failure.
func (r *release) runBumpHooks(ctx context.Context) error {
	for _, event := range []string{component.PreVersionBump, component.PostVersionBump} {
		if err := r.fire(ctx, event, func(problem error) error { return problem }); err != nil {
			return err
		}
	}
	return nil
}

// runPostRelease goes on after a failure, since the release is out already.
func (r *release) runPostRelease(ctx context.Context) (postReleaseData, error) {
	err := r.fire(ctx, component.PostRelease, func(problem error) error {
		r.warn("%v", problem)
		return nil
	})
	return postReleaseData{Commands: r.journal.Hooks[component.PostRelease], AllSucceeded: err == nil && !r.postReleaseFailed()}, err
}

func (r *release) postReleaseFailed() bool {
	return slices.ContainsFunc(r.journal.Hooks[component.PostRelease], func(result hookResult) bool { return !result.Success })
}

// exitFault words a program's failure, with the end of what it printed. It is nil for a success.
func exitFault(what string, output execution.Output) error {
	const shownLines = 20
	if output.Status == 0 {
		return nil
	}
	said := strings.TrimSpace(strings.TrimSpace(output.Stdout) + "\n" + output.Stderr)
	if said == "" {
		return fmt.Errorf("%s exited with status %d", what, output.Status)
	}
	lines := strings.Split(said, "\n")
	return fmt.Errorf("%s exited with status %d:\n%s", what, output.Status, strings.Join(lines[max(0, len(lines)-shownLines):], "\n"))
}
