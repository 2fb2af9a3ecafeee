package catalog

import (
	"context"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Create stores a new record from a spec that has its id. With skipExisting, a
// record that has that id is left alone and not refused.
func (e *Editor) Create(ctx context.Context, kind ports.Kind, spec jsondoc.Value, skipExisting bool) (Outcome, error) {
	return change(ctx, e, func(current *edit) (Outcome, error) {
		made, status, err := current.create(ctx, kind, spec, skipExisting)
		if err != nil {
			return Outcome{}, err
		}
		outcome := Outcome{ID: made.id, Entity: current.entity(made), Skipped: status == StatusSkipped}
		if found := current.detected; found != nil {
			outcome.Detected, outcome.DetectedTagFormat, outcome.Undetected = found.Targets, found.LatestTag.Format, found.Lack()
		}
		return outcome, nil
	})
}

// CreateMany is Create for each spec, going on past those that are refused.
func (e *Editor) CreateMany(ctx context.Context, kind ports.Kind, specs []jsondoc.Value, skipExisting bool) (Batch, error) {
	return e.batch(ctx, specs, func(current *edit, spec jsondoc.Value) (record, Status, error) {
		current.detected = nil
		made, status, err := current.create(ctx, kind, spec, skipExisting)
		if err == nil && current.detected != nil {
			for _, found := range current.detected.Targets {
				current.warn("%s has no version_targets, so it gets %s, which has %s", made, found.File, found.Version)
			}
		}
		return made, status, err
	})
}

func (e *edit) create(ctx context.Context, kind ports.Kind, spec jsondoc.Value, skipExisting bool) (record, Status, error) {
	id, fields, err := splitSpec(kind, spec)
	if err != nil {
		return record{}, StatusError, err
	}
	if spec.Get(fieldID).IsNull() {
		return record{}, StatusError, fault.Invalid(fieldID, "the spec has no id").Hint(`Add one, as in {"id": "my-%s"}.`, kind)
	}
	existing, exists, err := e.get(kind, id)
	switch {
	case err != nil:
		return record{}, StatusError, err
	case exists && skipExisting:
		return existing, StatusSkipped, nil
	case existing.workspace != "":
		return record{}, StatusError, existing.checkOwn()
	case exists:
		return record{}, StatusError, alreadyExists(kind, id).
			Hint("Change it with `homeboy %s set %s`, or pass over it with --skip-existing.", kind, id)
	}
	if fields = e.modernize(kind, fields); kind == ports.KindComponent {
		if fields, err = e.withDetectedTargets(ctx, id, fields); err != nil {
			return record{}, StatusError, err
		}
	}
	made, err := e.insert(ctx, record{kind: kind, id: id}, fields)
	return made, StatusCreated, err
}

func (e *edit) insert(ctx context.Context, blank record, given jsondoc.Value) (record, error) {
	if err := checkNewID(blank.id); err != nil {
		return record{}, err
	}
	if err := e.checkFree(blank.id, blank); err != nil {
		return record{}, err
	}
	if strings.TrimSpace(blank.id) != blank.id {
		e.warn("the id of %s starts or ends with a space", blank)
	}
	made := blank
	made.fields = given
	if made.kind == ports.KindServer && given.Get("port").IsNull() {
		global, err := e.settings.Load()
		if err != nil {
			return record{}, err
		}
		made = made.with("port", jsondoc.NewInt(global.Defaults.Deploy.DefaultSSHPort))
	}
	made, err := e.accept(ctx, blank, made, given)
	if err != nil {
		return record{}, err
	}
	return made, e.put(made)
}

// accept checks a record that has taken in what a spec gives, and moves any
// secret out of it. That comes last, so that a refusal changes nothing.
func (e *edit) accept(ctx context.Context, before, after record, given jsondoc.Value) (record, error) {
	after, err := e.vet(before, after)
	if err != nil {
		return record{}, err
	}
	if err := e.checkValues(after, given); err != nil {
		return record{}, err
	}
	if err := e.admit(after); err != nil {
		return record{}, err
	}
	if err := e.warnOfSlips(after, given); err != nil {
		return record{}, err
	}
	return e.keepPassword(ctx, before, after, given)
}
