package catalog

import (
	"cmp"
	"context"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Remove follows the objects of a spec through a record, and takes the items
// that it lists out of the arrays there.
func (e *Editor) Remove(ctx context.Context, kind ports.Kind, ref string, spec jsondoc.Value) (Outcome, error) {
	id, listed, err := splitSpec(kind, spec)
	if err != nil {
		return Outcome{}, err
	}
	fields := e.catalog.Shape(kind)
	listed = fields.Respell(listed)
	var shrank []string
	outcome, err := e.revise(ctx, kind, cmp.Or(ref, id), nil, func(current *edit, target record) (record, error) {
		if id != "" && !target.answersTo(id) {
			return record{}, otherID(target, id)
		}
		if err := current.checkRemoval(target, listed); err != nil {
			return record{}, err
		}
		target.fields, shrank = jsondoc.Subtract(target.fields, listed, jsondoc.Rules{Identity: identity(fields)})
		return target, nil
	})
	outcome.Removed = shrank
	return outcome, err
}

func (c *Catalog) checkRemoval(target record, listed jsondoc.Value) error {
	if len(listed.Members()) == 0 {
		return fault.Invalid("spec", "the spec lists nothing to remove").Hint(`List items, as in {"shared_tables": ["wp_users"]}.`)
	}
	if err := c.checkKnown(target, listed); err != nil {
		return err
	}
	if path := scalarIn(listed); path != "" {
		return fault.Invalid(path, "%s must be an array of the items to remove", path).
			Hint("To delete a field, set it to null with `homeboy %s set`.", target.kind)
	}
	return nil
}

// scalarIn gives the dotted path of the first value in an object that is neither object nor array.
func scalarIn(object jsondoc.Value) string {
	for _, member := range object.Members() {
		if kind := member.Value.Kind(); kind != jsondoc.Object && kind != jsondoc.Array {
			return member.Key
		}
		if inner := scalarIn(member.Value); inner != "" {
			return member.Key + "." + inner
		}
	}
	return ""
}
