package extension

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/project"
)

// Compatible returns a refusal that lists the requirements that are not met.
// With no project, only the required extensions count.
func (r *Registry) Compatible(ext Extension, site *project.Project) error {
	var unmet []string
	for _, id := range ext.Requires.Extensions {
		if _, err := r.Get(id); err != nil {
			unmet = append(unmet, fmt.Sprintf("the extension %q (%v)", id, err))
		}
	}
	if site != nil {
		unmet = append(unmet, r.unmetBy(ext.Requires, site)...)
	}
	if len(unmet) == 0 {
		return nil
	}
	return fault.Invalid("extension", "extension %q is not compatible: it requires %s", ext.ID, strings.Join(unmet, "; ")).
		With(fault.Details{"id": ext.ID}).Hint("See its requirements with: homeboy extension show %s", ext.ID)
}

func (r *Registry) unmetBy(requires Requires, site *project.Project) (unmet []string) {
	need := func(format string, args ...any) {
		unmet = append(unmet, fmt.Sprintf("project %q to ", site.ID)+fmt.Sprintf(format, args...))
	}
	for _, id := range requires.Components {
		if !slices.Contains(site.LinkedIDs(), id) {
			need("have the component %q", id)
		}
	}
	_, linked := site.Extensions[requires.ProjectType]
	if wanted := requires.ProjectType; wanted != "" && !linked && !strings.EqualFold(site.ProjectType, wanted) {
		need("link the extension %q, or have it as its project_type", wanted)
	}
	for _, feature := range requires.Features {
		if has, meaning := r.hasFeature(site, feature); !has {
			need("have %s (%s)", meaning, feature)
		}
	}
	return unmet
}

func (r *Registry) hasFeature(site *project.Project, feature string) (has bool, meaning string) {
	switch {
	case sameKey(feature, "hasDatabase"):
		return site.Database.Name != "", "a database name"
	case sameKey(feature, "hasRemoteDeployment"):
		return site.ServerID != "" && site.BasePath != "", "a server and a base path"
	case sameKey(feature, "hasRemoteLogs"):
		return site.ServerID != "", "a server"
	case sameKey(feature, "hasCLI"):
		return r.linksTool(site), "a linked extension with a tool"
	}
	return false, "a feature that Homeboy does not know"
}

func (r *Registry) linksTool(site *project.Project) bool {
	for id := range site.Extensions {
		if linked, err := r.Get(id); err == nil && linked.CLI != nil {
			return true
		}
	}
	return false
}
