package catalog

import (
	"context"
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/ports"
)

// ProjectComponents gives a project's components in order, as they are within
// it: at their attached paths, with their repositories' fields and the
// project's overrides and path_map. A link to nothing is passed over with a warning.
func (c *Catalog) ProjectComponents(ctx context.Context, of project.Project) ([]component.Component, error) {
	return look(ctx, c, func(v *view) ([]component.Component, error) {
		components, problems := v.componentsOf(recordOf(of))
		if len(problems) > 0 {
			return nil, problems[0]
		}
		return components, nil
	})
}

// ProjectComponentAt is ComponentAt with a project's overrides laid over it.
func (c *Catalog) ProjectComponentAt(ctx context.Context, of project.Project, ref, dir string) (component.Component, error) {
	return look(ctx, c, func(v *view) (component.Component, error) {
		moved, err := v.componentMovedTo(ref, c.place.Abs(dir))
		if err != nil {
			return component.Component{}, err
		}
		return v.within(recordOf(of), moved)
	})
}

// DeployBlockers lists what a project lacks before anything can be deployed to it.
func (c *Catalog) DeployBlockers(ctx context.Context, of project.Project, deployable func(component.Component) bool) ([]string, error) {
	return look(ctx, c, func(v *view) ([]string, error) {
		var blockers []string
		if of.ServerID == "" {
			blockers = append(blockers, "No server: set one with `homeboy project set "+of.ID+" --server-id SERVER`.")
		} else if _, ok, err := v.search(ports.KindServer, of.ServerID); err != nil {
			blockers = append(blockers, "Its server is not usable: "+err.Error())
		} else if !ok {
			blockers = append(blockers, "Its server does not exist: create it with `homeboy server create "+of.ServerID+"`.")
		}
		if of.BasePath == "" {
			blockers = append(blockers, "No base_path: set one with `homeboy project set "+of.ID+" --base-path PATH`.")
		}
		if !slices.ContainsFunc(v.usableComponentsOf(recordOf(of)), deployable) {
			blockers = append(blockers, "No component has a build_artifact or the git strategy: link one with `homeboy project components add "+of.ID+" COMPONENT`.")
		}
		return blockers, nil
	})
}

func recordOf(site project.Project) record {
	return record{kind: ports.KindProject, id: site.ID, fields: site.Origin.Show(site).Without(fieldID)}
}

// usableComponentsOf leaves out, with a warning, the components that cannot be read.
func (v *view) usableComponentsOf(site record) []component.Component {
	components, problems := v.componentsOf(site)
	for _, problem := range problems {
		v.warn("skipped a component of %s: %v", site, problem)
	}
	return components
}

func (v *view) componentsOf(site record) (components []component.Component, problems []error) {
	components = []component.Component{}
	seen := map[string]bool{}
	for _, ref := range site.references(ports.KindComponent) {
		found, ok, err := v.linked(site, ref)
		switch {
		case err != nil:
			problems = append(problems, err)
		case !ok:
			v.warn("%s links component %q, which does not exist", site, ref)
		case !seen[found.id]:
			seen[found.id] = true
			if typed, err := v.within(site, found); err != nil {
				problems = append(problems, err)
			} else {
				components = append(components, typed)
			}
		}
	}
	return components, problems
}

// linked finds the component that one of a project's refs means there.
func (v *view) linked(site record, ref string) (record, bool, error) {
	for _, attachment := range attachmentsOf(site) {
		if attachment.ID == ref {
			found, err := v.attachedAt(ref, attachment.LocalPath)
			return found, err == nil, err
		}
	}
	return v.search(ports.KindComponent, ref)
}

func (v *view) within(site, found record) (typed component.Component, err error) {
	document, err := v.resolve(found)
	if err != nil {
		return typed, err
	}
	overridable := v.Shape(ports.KindProject).At(fieldOverrides, found.id)
	for _, override := range overridable.Known(overridesOf(site, found)).Members() {
		if !override.Value.IsNull() {
			document = document.With(override.Key, override.Value)
		}
	}
	if err := v.Shape(ports.KindComponent).Decode(component.Modernize(document), &typed); err != nil {
		return typed, err
	}
	moved := project.PathMap{}
	for _, entry := range site.fields.Get("path_map").Members() {
		moved[entry.Key] = entry.Value.Text()
	}
	typed.RemotePath = moved.Apply(typed.RemotePath)
	return typed, nil
}

func overridesOf(site, found record) jsondoc.Value {
	overrides := site.fields.Get(fieldOverrides)
	if keys := overrides.Keys(); !overrides.Has(found.id) {
		if at := slices.IndexFunc(keys, found.hasAlias); at >= 0 {
			return overrides.Get(keys[at])
		}
	}
	return overrides.Get(found.id)
}

func attachmentsOf(site record) []project.Attachment {
	if site.kind != ports.KindProject {
		return nil
	}
	var attachments []project.Attachment
	for _, item := range site.fields.Get(fieldAttachments).Items() {
		attachments = append(attachments, project.Attachment{ID: item.Get(fieldID).Text(), LocalPath: item.Get(fieldLocalPath).Text()})
	}
	return attachments
}
