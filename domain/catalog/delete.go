package catalog

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// Delete removes a record and returns its id. A component or server that a
// project uses is refused. A project leaves its fleets, and its secrets go with it.
func (e *Editor) Delete(ctx context.Context, kind ports.Kind, ref string) (string, error) {
	return change(ctx, e, func(current *edit) (string, error) {
		target, err := current.find(kind, ref)
		if err != nil {
			return "", err
		}
		if err := target.checkOwn(); err != nil {
			return "", err
		}
		if target.repository != "" {
			return "", fault.Invalid(fieldID, "%s has no stored record: %s describes it", target, filepath.Join(target.repository, RepositoryFile)).
				With(fault.Details{"id": target.id}).
				Hint("Detach it with `homeboy project components remove PROJECT %s`, or delete that file.", target.id)
		}
		if err := current.release(target); err != nil {
			return "", err
		}
		current.retireSecrets(ctx, target)
		return target.id, current.drop(target)
	})
}

// release takes a project out of its fleets, and refuses anything else that is in use.
func (e *edit) release(target record) error {
	holders, err := e.holders(target)
	if err != nil {
		return err
	}
	users := slices.DeleteFunc(holders, func(holder record) bool { return !holder.uses(target) })
	if target.kind != ports.KindProject && len(users) > 0 {
		return inUse(target, idsOf(users))
	}
	for _, group := range users {
		if err := e.put(group.withoutMember(target)); err != nil {
			return err
		}
	}
	return nil
}

func inUse(target record, projects []string) error {
	refusal := fault.Invalid(fieldID, "%s is used by these projects: %s", target, strings.Join(projects, ", ")).
		With(fault.Details{"id": target.id, "project_ids": projects})
	if target.kind == ports.KindServer {
		return refusal.Hint("Move them first: homeboy project set %s --server-id SERVER", projects[0])
	}
	return refusal.Hint("Unlink it first: homeboy project components remove %s %s", projects[0], target.id)
}
