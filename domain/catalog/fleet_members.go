package catalog

import (
	"context"

	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// AddToFleet appends projects to a fleet, unless they are in it.
func (e *Editor) AddToFleet(ctx context.Context, fleetRef string, projectRefs ...string) (Outcome, error) {
	return e.revise(ctx, ports.KindFleet, fleetRef, []string{fieldProjectIDs}, func(current *edit, group record) (record, error) {
		for _, ref := range projectRefs {
			member, err := current.find(ports.KindProject, ref)
			if err != nil {
				return record{}, err
			}
			if !group.uses(member) {
				group = group.with(fieldProjectIDs, group.fields.Get(fieldProjectIDs).Append(jsondoc.NewString(member.id)))
			}
		}
		return group, nil
	})
}

// RemoveFromFleet takes projects out of a fleet. They need not exist or be in it.
func (e *Editor) RemoveFromFleet(ctx context.Context, fleetRef string, projectRefs ...string) (Outcome, error) {
	return e.revise(ctx, ports.KindFleet, fleetRef, []string{fieldProjectIDs}, func(current *edit, group record) (record, error) {
		projects, err := current.index(ports.KindProject)
		if err != nil {
			return record{}, err
		}
		for _, ref := range projectRefs {
			if member := projects.named(ports.KindProject, ref); group.uses(member) {
				group = group.withoutMember(member)
			}
		}
		return group, nil
	})
}

func (r record) withoutMember(member record) record {
	return r.with(fieldProjectIDs, r.fields.Get(fieldProjectIDs).Filter(func(ref jsondoc.Value) bool {
		return !member.answersTo(ref.Text())
	}))
}
