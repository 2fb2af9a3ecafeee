package catalog

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/suggest"
	"homeboy/ports"
)

// view is one consistent look at the records. It lists a kind at most once, and
// only when an exact id is not enough.
type view struct {
	*Catalog

	documents ports.Documents
	indexes   map[ports.Kind]*index
	// drafts holds repository files by path, as this view has changed them.
	drafts map[string]*draft
	// claims remembers the answers of claimed, which a batch may ask for each item.
	claims map[string]bool
	// silent drops warnings.
	silent bool
	// hurried drops the suggestions that cost a pass over every id, for batches.
	hurried bool
}

func (c *Catalog) newView(documents ports.Documents) *view {
	return &view{
		Catalog: c, documents: documents,
		indexes: map[ports.Kind]*index{}, drafts: map[string]*draft{}, claims: map[string]bool{},
	}
}

func look[T any](ctx context.Context, c *Catalog, read func(*view) (T, error)) (result T, err error) {
	err = c.store.View(ctx, func(documents ports.Documents) (err error) {
		result, err = read(c.newView(documents))
		return err
	})
	return result, err
}

func (v *view) warn(format string, args ...any) {
	if !v.silent {
		v.reporter.Warn(fmt.Sprintf(format, args...))
	}
}

// get reads a stored record by its exact id.
func (v *view) get(kind ports.Kind, id string) (found record, ok bool, err error) {
	if idProblem(id) != "" {
		return record{}, false, nil
	}
	stored, err := v.documents.Get(kind, id)
	if errors.Is(err, ports.ErrNoDocument) {
		return record{}, false, nil
	}
	if err != nil {
		return record{}, false, err
	}
	found, err = v.parse(kind, stored)
	return found, err == nil, err
}

// subject finds the record that a command is about. Only a component may go unnamed.
func (v *view) subject(kind ports.Kind, ref string) (record, error) {
	switch {
	case ref != "":
		return v.find(kind, ref)
	case kind == ports.KindComponent:
		return v.componentHere()
	}
	return record{}, fault.Missing("ID").Hint("Run `homeboy %s list` to see the ids.", kind)
}

func (v *view) find(kind ports.Kind, ref string) (record, error) {
	found, ok, err := v.search(kind, ref)
	if err == nil && !ok {
		err = v.notFound(kind, ref)
	}
	return found, err
}

// search tries the ids before the aliases, and the store before repositories.
func (v *view) search(kind ports.Kind, ref string) (found record, ok bool, err error) {
	if found, ok, err = v.get(kind, ref); ok || err != nil {
		return found, ok, err
	}
	if kind == ports.KindComponent {
		if found, ok, err = v.unregisteredByID(ref); ok || err != nil {
			return found, ok, err
		}
	}
	known, err := v.index(kind)
	if err != nil {
		return record{}, false, err
	}
	matches := known.byAlias(ref)
	if len(matches) == 0 && kind == ports.KindComponent {
		if matches, err = v.unregisteredByAlias(ref); err != nil {
			return record{}, false, err
		}
	}
	return only(matches, "the alias "+ref)
}

// only refuses to pick one of several records that answer to one name.
func only(matches []record, name string) (record, bool, error) {
	switch len(matches) {
	case 0:
		return record{}, false, nil
	case 1:
		return matches[0], true, nil
	}
	ids := idsOf(matches)
	return record{}, false, fault.Invalid(fieldID, "%s fits several %ss: %s", name, matches[0].kind, strings.Join(ids, ", ")).
		With(fault.Details{"tried": ids}).Hint("Name one of them by its id.")
}

func (v *view) serverByHost(host string, notFound error) (record, error) {
	known, err := v.index(ports.KindServer)
	if err != nil {
		return record{}, err
	}
	found, ok, err := only(slices.DeleteFunc(known.sorted(), func(server record) bool {
		return !strings.EqualFold(server.fields.Get("host").Text(), host)
	}), "the host "+host)
	if err == nil && !ok {
		err = notFound
	}
	return found, err
}

func (v *view) notFound(kind ports.Kind, ref string) error {
	missing := fault.New(fault.ConfigNotFound, "no %s is named %q", kind, ref).With(fault.Details{"id": ref})
	if v.hurried {
		return missing
	}
	records, err := v.list(kind)
	if err != nil {
		return err
	}
	if near := suggest.Near(ref, idsOf(records)); len(near) > 0 {
		missing = missing.Hint("Did you mean %s?", strings.Join(near, ", "))
	}
	return missing.Hint("Run `homeboy %s list` to see the ids.", kind)
}

func isNotFound(err error) bool { return fault.Is(err, fault.ConfigNotFound) }

// list returns every usable record of a kind by id, and warns of the others.
func (v *view) list(kind ports.Kind) ([]record, error) {
	known, err := v.index(kind)
	if err != nil {
		return nil, err
	}
	v.warnOfDamage(kind, known)
	records := known.sorted()
	if kind != ports.KindComponent {
		return records, nil
	}
	others, err := v.unregistered()
	records = append(records, others...)
	slices.SortFunc(records, byID)
	return records, err
}

func (v *view) warnOfDamage(kind ports.Kind, known *index) {
	for _, broken := range known.damaged {
		v.warn("skipped %s %q: %v", kind, broken.ID, broken.problem)
	}
}

// entity is a record as output shows it.
func (v *view) entity(found record) jsondoc.Value {
	return v.Shape(found.kind).Filled(v.resolveLeniently(found))
}

func byID(a, b record) int { return strings.Compare(a.id, b.id) }
