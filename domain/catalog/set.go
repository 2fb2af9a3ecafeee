package catalog

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Set merges a patch into a record: objects merge, null deletes, top-level
// arrays are replaced, and nested arrays gain the items they lack unless
// replace names their dotted path or a parent of it. With no ref, the patch's
// id finds the record; beside a ref, another id renames a component.
func (e *Editor) Set(ctx context.Context, kind ports.Kind, ref string, patch jsondoc.Value, replace ...string) (Outcome, error) {
	return change(ctx, e, func(current *edit) (Outcome, error) {
		id, fields, err := splitSpec(kind, patch)
		if err != nil {
			return Outcome{}, err
		}
		before, err := current.open(ctx, kind, cmp.Or(ref, id))
		if err != nil {
			return Outcome{}, err
		}
		renames := ref != "" && !patch.Get(fieldID).IsNull() && !before.answersTo(id)
		if renames && kind != ports.KindComponent {
			return Outcome{}, otherID(before, id)
		}
		after, updated := before, []string{}
		if !renames || len(fields.Members()) > 0 {
			after, updated, err = current.merge(ctx, before, fields, merging{replace: replace})
		}
		if err == nil && renames {
			after, err = current.rename(ctx, after, id)
			updated = append(updated, fieldID)
		}
		if err != nil {
			return Outcome{}, err
		}
		slices.Sort(updated)
		return Outcome{ID: after.id, Entity: current.entity(after), UpdatedFields: updated}, nil
	})
}

// SetMany is Set for patches that each have an id, going on past those that are
// refused. Here top-level arrays also gain items.
func (e *Editor) SetMany(ctx context.Context, kind ports.Kind, patches []jsondoc.Value, replace ...string) (Batch, error) {
	if len(patches) == 0 {
		return Batch{}, emptyPatch(kind)
	}
	return e.batch(ctx, patches, func(current *edit, patch jsondoc.Value) (record, Status, error) {
		id, fields, err := splitSpec(kind, patch)
		if err != nil {
			return record{}, StatusError, err
		}
		if id == "" {
			return record{}, StatusError, fault.Invalid(fieldID, "the patch has no id")
		}
		before, err := current.open(ctx, kind, id)
		if err != nil {
			return record{}, StatusError, err
		}
		after, _, err := current.merge(ctx, before, fields, merging{replace: replace, growTop: true})
		return after, StatusUpdated, err
	})
}

// AddVersionTarget appends a version target to a component, unless it is there.
func (e *Editor) AddVersionTarget(ctx context.Context, ref string, target component.VersionTarget) (Outcome, error) {
	const field = "version_targets"
	item, err := jsondoc.From(target)
	if err != nil {
		return Outcome{}, err
	}
	patch := jsondoc.NewObject().With(field, jsondoc.NewArray(item))
	return e.revise(ctx, ports.KindComponent, ref, []string{field}, func(current *edit, found record) (record, error) {
		if err := current.checkValues(found, patch); err != nil {
			return record{}, err
		}
		// A stored list hides the repository's, so it starts from the targets in effect.
		document, err := current.resolve(found)
		rules := merging{growTop: true}.rules(current.Shape(found.kind))
		targets := jsondoc.Merge(document, patch, rules).Get(field)
		if targets.Equal(document.Get(field)) {
			return found, err
		}
		return found.with(field, targets), err
	})
}

func (e *edit) merge(ctx context.Context, before record, patch jsondoc.Value, how merging) (after record, updated []string, err error) {
	patch, moved := e.modernizePatch(before.kind, patch)
	if len(patch.Members()) == 0 {
		return record{}, nil, emptyPatch(before.kind)
	}
	if err := e.checkKnown(before, patch); err != nil {
		return record{}, nil, err
	}
	if err := e.checkReplaced(before.kind, how.replace); err != nil {
		return record{}, nil, err
	}
	if !how.growTop {
		how.replace = slices.Concat(how.replace, moved)
	}
	after = before
	after.fields = jsondoc.Merge(before.fields, patch, how.rules(e.Shape(before.kind)))
	if after, err = e.accept(ctx, before, after, patch); err != nil {
		return record{}, nil, err
	}
	return after, patch.Keys(), e.save(before, after)
}

func (c *Catalog) checkReplaced(kind ports.Kind, paths []string) error {
	for _, path := range paths {
		if top, _, _ := strings.Cut(path, "."); c.Shape(kind).Field(top) == nil {
			return fault.Invalid("replace", "--replace names %q, but a %s has no field %q", path, kind, top)
		}
	}
	return nil
}

func emptyPatch(kind ports.Kind) error {
	return fault.Invalid("spec", "the patch changes nothing").
		Hint("Give fields as JSON or as --KEY VALUE; see `homeboy %s set --help`.", kind)
}

func otherID(target record, id string) error {
	refusal := fault.Invalid(fieldID, "the spec has the id %q, but the command names %s", id, target)
	if target.kind == ports.KindProject {
		return refusal.Hint("To change its id, run `homeboy project rename %s %s`.", target.id, id)
	}
	return refusal.Hint("Leave the id out of the spec.")
}
