package execution

import (
	"context"
	"fmt"

	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/project"
)

// Candidates lists the components that an extension could mean in a project, where none is named.
func (b *Builder) Candidates(ctx context.Context, ext extension.Extension, site project.Project) (candidates []component.Component, err error) {
	own, err := b.Catalog.ProjectComponents(ctx, site)
	if err != nil {
		return nil, err
	}
	for _, id := range ext.Requires.Components {
		required, err := site.Pick(own, id)
		if err != nil {
			return nil, err
		}
		candidates = append(candidates, required)
	}
	if len(candidates) > 0 {
		return candidates, nil
	}
	for _, candidate := range own {
		if _, links := candidate.Extensions[ext.ID]; links {
			candidates = append(candidates, candidate)
		}
	}
	if len(candidates) == 0 && len(own) == 1 {
		return own, nil
	}
	return candidates, nil
}

// BuildForSite is Build for work on a whole project, which also gets its one
// candidate component. Such work needs no checkout, so it goes on without one.
func (b *Builder) BuildForSite(ctx context.Context, request Request) (*Context, error) {
	site := request.Project
	if site == nil || request.Component != nil || len(site.LinkedIDs()) == 0 {
		return b.Build(ctx, request)
	}
	candidates, err := b.Candidates(ctx, request.Extension, *site)
	if err != nil && b.Reporter != nil {
		b.Reporter.Warn(fmt.Sprintf("the components of project %q give no settings: %v", site.ID, err))
	}
	if len(candidates) != 1 {
		return b.Build(ctx, request)
	}
	request.Component = &candidates[0]
	built := b.newContext(request)
	if dir, err := b.Catalog.LocalDir(ctx, candidates[0]); err == nil {
		built.ComponentDir = dir
	}
	return built, nil
}

// CheckConstraints refuses an extension whose version the project's or the component's link rules out.
func (r Request) CheckConstraints() error {
	if r.Project != nil {
		if err := r.Extension.Meets(r.Project.Extensions[r.Extension.ID].Version); err != nil {
			return err
		}
	}
	if r.Component == nil {
		return nil
	}
	return r.Extension.Meets(r.Component.Extensions[r.Extension.ID].Version)
}
