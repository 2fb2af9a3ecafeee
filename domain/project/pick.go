package project

import (
	"homeboy/domain/component"
	"homeboy/domain/fault"
)

// Pick finds a component among the project's own, by id or alias.
func (p Project) Pick(own []component.Component, name string) (component.Component, error) {
	for _, candidate := range own {
		if candidate.AnswersTo(name) {
			return candidate, nil
		}
	}
	return component.Component{}, fault.Invalid("component", "project %q has no component %q", p.ID, name).
		With(fault.Details{"id": name}).Hint("Link it with: homeboy project components add %s %s", p.ID, name)
}
