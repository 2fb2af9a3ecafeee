package execution

import (
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/slug"
)

// SubTarget finds one site of a project's network, by name in any case or by slug.
func SubTarget(site project.Project, name string) (project.SubTarget, error) {
	var slugs []string
	for _, sub := range site.SubTargets {
		if name != "" && (strings.EqualFold(sub.Name, name) || strings.EqualFold(slug.Of(sub.Name), name)) {
			return sub, nil
		}
		slugs = append(slugs, slug.Of(sub.Name))
	}
	refusal := fault.Invalid("subtarget", "project %q has no sub-target %q", site.ID, name)
	if name == "" {
		refusal = fault.Invalid("subtarget", "project %q needs a sub-target", site.ID)
	}
	if len(slugs) == 0 {
		return project.SubTarget{}, refusal.Hint("It has none, so leave the name out.")
	}
	return project.SubTarget{}, refusal.Hint("Name one of: %s.", strings.Join(slugs, ", "))
}
