package release

import (
	"context"
	"slices"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/extensionrun"
	"homeboy/domain/fault"
	"homeboy/domain/project"
)

// subject gives a step a project only if it needs one, since a release belongs to none.
func (r *release) subject(ctx context.Context, w work) (extensionrun.Subject, error) {
	subject := extensionrun.Subject{Extension: w.extension, Component: &r.component}
	action, _ := w.extension.Action(w.action)
	callsAPI := action.Type == extension.ActionAPI
	needed := slices.ContainsFunc(execution.ProjectNames(action.Command), func(name string) bool { return !r.isSetting(w, name) })
	if w.kind == kindRun {
		needed = w.extension.Requires.NeedsProject() || len(execution.ProjectNames(w.extension.Executable.Runtime.RunCommand)) > 0
	}
	if !callsAPI && !needed {
		return subject, nil
	}
	site, err := r.projectFor(ctx, w, callsAPI)
	subject.Project = &site
	return subject, err
}

// isSetting tells an action's own {{domain}}, say, from the project's.
func (r *release) isSetting(w work, name string) bool {
	return !execution.Overlay(r.component.Extensions[w.extension.ID].Settings, w.config).Get(name).IsNull() ||
		slices.ContainsFunc(w.extension.Settings, func(setting extension.Setting) bool { return setting.ID == name })
}

// projectFor takes the project that the step names, else the only one that fits.
func (r *release) projectFor(ctx context.Context, w work, callsAPI bool) (project.Project, error) {
	if named := w.config.Get("project").Text(); named != "" {
		return r.Catalog.Project(ctx, named)
	}
	projects, err := r.Catalog.Projects(ctx)
	if err != nil {
		return project.Project{}, err
	}
	projects = slices.DeleteFunc(projects, func(site project.Project) bool {
		return !slices.Contains(site.LinkedIDs(), r.component.ID) || callsAPI && !site.API.Enabled
	})
	if len(projects) == 1 {
		return projects[0], nil
	}
	need, found := "a project", "none uses"
	if callsAPI {
		need = "a project whose API is enabled"
	}
	if len(projects) > 1 {
		var ids []string
		for _, site := range projects {
			ids = append(ids, site.ID)
		}
		found = strings.Join(ids, ", ") + " all use"
	}
	return project.Project{}, fault.Invalid("project", "it needs %s, and %s %q", need, found, r.component.ID).
		Hint(`Name one in the step's config in release.steps: {"project": "ID"}`)
}
