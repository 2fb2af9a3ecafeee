package catalog

import (
	"context"
	"errors"
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Links is a project's components.
type Links struct {
	ProjectID string `json:"project_id"`
	// ComponentIDs lists those linked by id, then the attached ones.
	ComponentIDs []string              `json:"component_ids"`
	Components   []component.Component `json:"components"`
}

// Links lists a project's components.
func (c *Catalog) Links(ctx context.Context, projectRef string) (Links, error) {
	site, err := c.Project(ctx, projectRef)
	if err != nil {
		return Links{}, err
	}
	components, err := c.ProjectComponents(ctx, site)
	return Links{site.ID, recordOf(site).references(ports.KindComponent), components}, err
}

// Link adds components to a project, after those that it has.
func (e *Editor) Link(ctx context.Context, projectRef string, refs []string) (Links, error) {
	return e.relink(ctx, projectRef, func(current *edit, site record) (record, error) {
		return current.link(site, refs)
	})
}

// SetLinks replaces the components that a project links by id.
func (e *Editor) SetLinks(ctx context.Context, projectRef string, refs []string) (Links, error) {
	return e.relink(ctx, projectRef, func(current *edit, site record) (record, error) {
		return current.link(site.with(fieldComponentIDs, jsondoc.NewArray()), refs)
	})
}

// Unlink takes components out of a project, whether linked by id or attached.
func (e *Editor) Unlink(ctx context.Context, projectRef string, refs []string) (Links, error) {
	return e.relink(ctx, projectRef, func(current *edit, site record) (record, error) {
		if len(refs) == 0 {
			return record{}, noComponents()
		}
		after := site
		for _, ref := range refs {
			target, ok, err := current.search(ports.KindComponent, ref)
			if !ok || err != nil {
				// A link to a missing or damaged component can be removed too.
				target = record{kind: ports.KindComponent, id: ref}
			}
			if !site.uses(target) {
				return record{}, fault.Invalid(fieldComponentIDs, "%s is not linked to %s", target, site).With(fault.Details{"id": ref}).
					Hint("Run `homeboy project components list %s` to see what is.", site.id)
			}
			after = after.unlinked(target.answersTo)
		}
		return after, nil
	})
}

// ClearLinks takes every component out of a project.
func (e *Editor) ClearLinks(ctx context.Context, projectRef string) (Links, error) {
	return e.relink(ctx, projectRef, func(_ *edit, site record) (record, error) {
		return site.unlinked(func(string) bool { return true }), nil
	})
}

// Attach links the repository in dir, a path as typed, or moves the attachment that has its id.
func (e *Editor) Attach(ctx context.Context, projectRef, dir string) (Links, error) {
	return e.relink(ctx, projectRef, func(current *edit, site record) (record, error) {
		dir := current.place.Abs(dir)
		described, err := current.mustBeDescribedAt(dir)
		if err != nil {
			return record{}, err
		}
		for _, attachment := range attachmentsOf(site) {
			if current.folder(attachment.LocalPath) == dir {
				return site, nil
			}
		}
		return site.attached(described.id, dir), described.checkNamed()
	})
}

// SetAttachments replaces a project's attachments with an array of {id, local_path}.
// An item with no id takes its repository's.
func (e *Editor) SetAttachments(ctx context.Context, projectRef string, spec jsondoc.Value) (Links, error) {
	return e.relink(ctx, projectRef, func(current *edit, site record) (record, error) {
		if spec.Kind() != jsondoc.Array {
			return record{}, wrongType(site.kind, errors.New("attachments must be an array of {id, local_path}, not "+spec.Kind().String()))
		}
		if len(spec.Items()) == 0 {
			return record{}, noComponents()
		}
		var items []jsondoc.Value
		for _, item := range spec.Items() {
			item, err := current.completeAttachment(item)
			if err != nil {
				return record{}, err
			}
			if !slices.ContainsFunc(items, func(earlier jsondoc.Value) bool { return earlier.Get(fieldID).Equal(item.Get(fieldID)) }) {
				items = append(items, item)
			}
		}
		return site.with(fieldAttachments, jsondoc.NewArray(items...)), nil
	})
}

func (e *edit) completeAttachment(item jsondoc.Value) (jsondoc.Value, error) {
	item = e.Shape(ports.KindProject).At(fieldAttachments).Item.Respell(item)
	localPath := item.Get(fieldLocalPath)
	if localPath.Kind() != jsondoc.String {
		return item, wrongType(ports.KindProject, errors.New("each attachment must be an object with a local_path string"))
	}
	if e.folder(localPath.Text()) == "" {
		item = item.With(fieldLocalPath, jsondoc.NewString(e.place.Abs(localPath.Text())))
	}
	described, err := e.mustBeDescribedAt(item.Get(fieldLocalPath).Text())
	if item.Get(fieldID).IsNull() {
		item = item.With(fieldID, jsondoc.NewString(described.id))
	}
	return item, err
}

func (e *Editor) relink(ctx context.Context, projectRef string, alter func(*edit, record) (record, error)) (Links, error) {
	return change(ctx, e, func(current *edit) (Links, error) {
		site, err := current.revise(ctx, ports.KindProject, projectRef, alter)
		if err != nil {
			return Links{}, err
		}
		return Links{site.id, site.references(ports.KindComponent), current.usableComponentsOf(site)}, nil
	})
}

func (e *edit) link(site record, refs []string) (record, error) {
	if len(refs) == 0 {
		return record{}, noComponents()
	}
	for _, ref := range refs {
		found, err := e.find(ports.KindComponent, ref)
		switch {
		case isNotFound(err):
			refusal := fault.Invalid(fieldComponentIDs, "%s", err.Error()).With(fault.Details{"id": ref})
			refusal.Hints = fault.From(err).Hints
			return record{}, refusal
		case err != nil:
			return record{}, err
		case found.repository == "" && !slices.ContainsFunc(site.texts(fieldComponentIDs), found.answersTo):
			site = site.with(fieldComponentIDs, site.fields.Get(fieldComponentIDs).Append(jsondoc.NewString(found.id)))
		case !site.uses(found):
			// With no stored record, its id alone would lead nowhere from another folder.
			site = site.attached(found.id, found.repository)
		}
	}
	return site, nil
}

func noComponents() error {
	return fault.Invalid(fieldComponentIDs, "no component is named").
		Hint("Name at least one. To unlink all, run `homeboy project components clear PROJECT`.")
}

func (r record) attached(id, dir string) record {
	ref, localPath := jsondoc.NewString(id), jsondoc.NewString(dir)
	items := slices.Clone(r.fields.Get(fieldAttachments).Items())
	at := slices.IndexFunc(items, func(item jsondoc.Value) bool { return item.Get(fieldID).Equal(ref) })
	if at < 0 {
		at, items = len(items), append(items, jsondoc.NewObject().With(fieldID, ref))
	}
	items[at] = items[at].With(fieldLocalPath, localPath)
	return r.with(fieldAttachments, jsondoc.NewArray(items...))
}

func (r record) unlinked(goes func(ref string) bool) record {
	if refs := r.fields.Get(fieldComponentIDs); !refs.IsNull() {
		r = r.with(fieldComponentIDs, refs.Filter(func(ref jsondoc.Value) bool { return !goes(ref.Text()) }))
	}
	if attachments := r.fields.Get(fieldAttachments); !attachments.IsNull() {
		r = r.with(fieldAttachments, attachments.Filter(func(item jsondoc.Value) bool { return !goes(item.Get(fieldID).Text()) }))
	}
	return r
}
