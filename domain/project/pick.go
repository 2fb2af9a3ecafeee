package project

import (
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/suggest"
)

// Pick finds a component among the project's own, by id or alias.
func (p Project) Pick(own []component.Component, name string) (component.Component, error) {
	var ids []string
	for _, candidate := range own {
		if ids = append(ids, candidate.ID); candidate.AnswersTo(name) {
			return candidate, nil
		}
	}
	refusal := fault.Invalid("component", "project %q has no component %q", p.ID, name).With(fault.Details{"id": name})
	if near := suggest.Near(name, ids); len(near) > 0 {
		refusal = refusal.Hint("Did you mean %s?", strings.Join(near, ", "))
	}
	return component.Component{}, refusal.Hint("Link a component with: homeboy project components add %s COMPONENT", p.ID)
}
