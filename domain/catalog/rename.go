package catalog

import (
	"context"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/slug"
	"homeboy/ports"
)

// Rename gives a component or project a new id, in lower case. The records that
// refer to it follow, and so do a project's secrets.
func (e *Editor) Rename(ctx context.Context, kind ports.Kind, ref, newID string) (Outcome, error) {
	return change(ctx, e, func(current *edit) (Outcome, error) {
		before, err := current.open(ctx, kind, ref)
		if err != nil {
			return Outcome{}, err
		}
		after, err := current.rename(ctx, before, newID)
		if err != nil {
			return Outcome{}, err
		}
		return Outcome{ID: after.id, Entity: current.entity(after), UpdatedFields: []string{fieldID}}, nil
	})
}

func (e *edit) rename(ctx context.Context, before record, newID string) (record, error) {
	after, err := e.renamed(before, newID)
	if err != nil || after.id == before.id {
		return after, err
	}
	holders, err := e.holders(before)
	if err != nil {
		return record{}, err
	}
	for _, holder := range holders {
		if err := e.save(holder, holder.repointed(before.id, after.id)); err != nil {
			return record{}, err
		}
	}
	if before.repository != "" {
		return after, e.redraft(before.document(), after.document(), after.repository)
	}
	if err := e.drop(before); err != nil {
		return record{}, err
	}
	if err := e.put(after); err != nil {
		return record{}, err
	}
	return after, e.moveSecrets(ctx, before, after.id)
}

// renamed gives the record under its new id, if that is free.
func (e *edit) renamed(before record, newID string) (record, error) {
	after := before
	after.id = strings.ToLower(newID)
	if err := checkNewID(after.id); err != nil {
		return record{}, err
	}
	if before.repository != "" {
		// The id in a repository's file is read as its slug.
		if after.id = slug.Of(after.id); after.id == "" {
			return record{}, fault.Invalid(fieldID, "the id %q has no ASCII letter or digit, which one in a %s needs", newID, RepositoryFile)
		}
	}
	if after.id == before.id {
		return after, nil
	}
	if err := e.checkFree(after.id, before); err != nil {
		return record{}, err
	}
	rival, taken, err := e.search(before.kind, after.id)
	if taken && rival.id != before.id {
		err = alreadyExists(before.kind, after.id).Hint("Choose an id that is free.")
	}
	return after, err
}

// repointed gives a fleet with a project renamed, or a project with a component renamed.
func (r record) repointed(oldID, newID string) record {
	swap := func(ref jsondoc.Value) jsondoc.Value {
		if ref.Text() == oldID {
			return jsondoc.NewString(newID)
		}
		return ref
	}
	list := fieldComponentIDs
	if r.kind == ports.KindFleet {
		list = fieldProjectIDs
	}
	if refs := r.fields.Get(list); len(refs.Items()) > 0 {
		r = r.with(list, refs.Map(swap))
	}
	if len(attachmentsOf(r)) > 0 {
		r = r.with(fieldAttachments, r.fields.Get(fieldAttachments).Map(func(attachment jsondoc.Value) jsondoc.Value {
			return attachment.With(fieldID, swap(attachment.Get(fieldID)))
		}))
	}
	if overrides := r.fields.Get(fieldOverrides); r.kind == ports.KindProject && overrides.Has(oldID) {
		var members []jsondoc.Member
		for _, member := range overrides.Without(newID).Members() {
			members = append(members, jsondoc.Member{Key: swap(jsondoc.NewString(member.Key)).Text(), Value: member.Value})
		}
		r = r.with(fieldOverrides, jsondoc.NewObject(members...))
	}
	return r
}
