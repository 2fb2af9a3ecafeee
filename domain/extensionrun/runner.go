// Package extensionrun runs an extension's own command, its actions, and any
// command in its environment.
package extensionrun

import (
	"context"
	"strings"

	"homeboy/domain/api"
	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/ports"
)

// Runner runs extensions on this machine.
type Runner struct {
	Station    ports.Workstation
	Catalog    *catalog.Catalog
	Extensions *extension.Registry
	Contexts   *execution.Builder
	API        *api.Client
	Publishers Publishers
}

// Subject is an extension, with the project and component that it works on, if any.
type Subject struct {
	Extension extension.Extension
	Project   *project.Project
	Component *component.Component
}

// ProjectID is "" with no project.
func (s Subject) ProjectID() string {
	if s.Project == nil {
		return ""
	}
	return s.Project.ID
}

func (s Subject) request() execution.Request {
	return execution.Request{Extension: s.Extension, Project: s.Project, Component: s.Component}
}

// Find resolves what a user typed. The extension is an id, or the path of a
// folder that holds a manifest; the other two may be "".
func (r *Runner) Find(ctx context.Context, extensionRef, projectRef, componentRef string) (Subject, error) {
	ext, err := r.findExtension(extensionRef)
	if err != nil {
		return Subject{}, err
	}
	subject := Subject{Extension: ext}
	if projectRef != "" {
		site, err := r.Catalog.Project(ctx, projectRef)
		if err != nil {
			return Subject{}, err
		}
		subject.Project = &site
	}
	if componentRef != "" {
		found, err := r.findComponent(ctx, subject.Project, componentRef)
		if err != nil {
			return Subject{}, err
		}
		subject.Component = &found
	}
	return subject, nil
}

func (r *Runner) findExtension(ref string) (extension.Extension, error) {
	if !extension.ValidID(ref) && ref != "" {
		return r.Extensions.At(ref)
	}
	installed, err := r.Extensions.Get(ref)
	if ref == "" || !fault.Is(err, fault.ConfigNotFound) {
		return installed, err
	}
	if _, found := r.Extensions.ManifestIn(extension.IDFrom(ref), r.Station.Abs(ref)); found {
		return r.Extensions.At(ref)
	}
	return installed, err
}

// findComponent prefers the project's own, which may be attached at another path.
func (r *Runner) findComponent(ctx context.Context, site *project.Project, ref string) (component.Component, error) {
	if site != nil {
		own, err := r.Catalog.ProjectComponents(ctx, *site)
		if err != nil {
			return component.Component{}, err
		}
		if found, err := site.Pick(own, ref); err == nil {
			return found, nil
		}
	}
	return r.Catalog.Component(ctx, ref)
}

// withComponent gives a subject that has a project the component that it implies.
func (r *Runner) withComponent(ctx context.Context, subject Subject) (Subject, error) {
	if subject.Project == nil || subject.Component != nil {
		return subject, nil
	}
	candidates, err := r.Contexts.Candidates(ctx, subject.Extension, *subject.Project)
	if err != nil || len(candidates) == 0 {
		return subject, err
	}
	if len(candidates) > 1 {
		var ids []string
		for _, candidate := range candidates {
			ids = append(ids, candidate.ID)
		}
		return subject, fault.Invalid("component", "extension %q could work on several components of project %q: %s",
			subject.Extension.ID, subject.Project.ID, strings.Join(ids, ", ")).Hint("Name one with --component.")
	}
	subject.Component = &candidates[0]
	return subject, nil
}

func needsProject(format string, args ...any) error {
	return fault.Invalid("project", format, args...).Hint("Name one with --project. `homeboy project list` shows them.")
}
