package catalog

import (
	"context"
	"slices"

	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Change is one step of Apply.
type Change struct {
	Kind ports.Kind
	ID   string
	// New creates the record from Fields, which are otherwise merged into it.
	New    bool
	Fields jsondoc.Value
	// Link is a component to add to a project, unless empty.
	Link string
}

// Apply makes several changes in order, all or none. A new component gets no
// version targets but those that it is given.
func (e *Editor) Apply(ctx context.Context, changes []Change) error {
	_, err := change(ctx, e, func(current *edit) (struct{}, error) {
		for _, step := range changes {
			if err := current.apply(ctx, step); err != nil {
				return struct{}{}, err
			}
		}
		return struct{}{}, nil
	})
	return err
}

func (e *edit) apply(ctx context.Context, step Change) error {
	before, exists, err := e.get(step.Kind, step.ID)
	switch {
	case err != nil:
	case step.New && exists:
		err = alreadyExists(step.Kind, step.ID).Hint("It was made a moment ago. Run the command again.")
	case step.New:
		_, err = e.insert(ctx, record{kind: step.Kind, id: step.ID}, step.Fields)
	case !exists:
		err = e.notFound(step.Kind, step.ID)
	case len(step.Fields.Members()) > 0:
		_, _, err = e.merge(ctx, before, step.Fields, merging{})
	}
	if err == nil && step.Link != "" {
		_, err = e.revise(ctx, step.Kind, step.ID, func(current *edit, site record) (record, error) {
			return current.link(site, []string{step.Link})
		})
	}
	return err
}

// IsStored reports whether the store has a record of exactly that id.
func (c *Catalog) IsStored(ctx context.Context, kind ports.Kind, id string) (bool, error) {
	return look(ctx, c, func(v *view) (bool, error) {
		_, stored, err := v.get(kind, id)
		return stored, err
	})
}

// Names gives a test of whether a name is an id or an alias, of any kind of record.
func (c *Catalog) Names(ctx context.Context) (taken func(name string) bool, err error) {
	return look(ctx, c, func(v *view) (func(string) bool, error) {
		var indexes []*index
		for _, kind := range ports.Kinds() {
			known, err := v.index(kind)
			if err != nil {
				return nil, err
			}
			indexes = append(indexes, known)
		}
		return func(name string) bool {
			return slices.ContainsFunc(indexes, func(known *index) bool {
				_, attached := known.attached[name]
				return attached || known.has(name) || len(known.aliases[fold(name)]) > 0
			})
		}, nil
	})
}

// LinksExtension reports whether any project or component that can be read links an extension.
func (c *Catalog) LinksExtension(ctx context.Context, id string) bool {
	linked, _ := look(ctx, c, func(v *view) (bool, error) {
		v.silent = true
		for _, kind := range []ports.Kind{ports.KindProject, ports.KindComponent} {
			records, err := v.list(kind)
			if err != nil {
				return false, err
			}
			if slices.ContainsFunc(records, func(found record) bool { return v.resolveLeniently(found).Get("extensions").Has(id) }) {
				return true, nil
			}
		}
		return false, nil
	})
	return linked
}
