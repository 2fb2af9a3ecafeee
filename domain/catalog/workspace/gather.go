package workspace

import (
	"errors"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/domain/suggest"
	"homeboy/ports"
)

func readStored(whole *shape.Shape, documents ports.Documents) (stored []record, err error) {
	for _, kind := range ports.Kinds() {
		listed, err := documents.List(kind)
		if err != nil {
			return nil, err
		}
		for _, document := range listed {
			stored = append(stored, storedRecord(whole, kind, document))
		}
	}
	return stored, nil
}

// directory finds records by id, or else by alias.
type directory struct{ ids, aliases map[key]record }

func directoryOf(records []record) directory {
	all := directory{map[key]record{}, map[key]record{}}
	for _, found := range records {
		all.ids[found.key] = found
		for _, alias := range found.names()[1:] {
			all.aliases[key{found.kind, fold(alias)}] = found
		}
	}
	return all
}

func (d directory) find(kind ports.Kind, name string) (record, bool) {
	if found, ok := d.ids[key{kind, name}]; ok {
		return found, true
	}
	found, ok := d.aliases[key{kind, fold(name)}]
	return found, ok
}

// gather lists a fleet and every record that it leads to.
func gather(stored []record, fleetID string) ([]record, error) {
	all := directoryOf(stored)
	group, ok := all.find(ports.KindFleet, fleetID)
	if !ok {
		return nil, noFleet(stored, fleetID)
	}
	records, seen := []record{group}, map[key]bool{}
	take := func(kind ports.Kind, name string) bool {
		found, ok := all.find(kind, name)
		if ok && !seen[found.key] {
			records, seen[found.key] = append(records, found), true
		}
		return ok
	}
	for i := 0; i < len(records); i++ { //nolint:intrange // take lengthens the list
		holder := records[i]
		if holder.fields.Kind() != jsondoc.Object {
			return nil, damaged(holder, errors.New("it is not a JSON object"))
		}
		attached := map[key]bool{}
		for _, component := range holder.attached() {
			attached[component.key] = true
			take(component.kind, component.id)
		}
		for _, ref := range holder.references() {
			if wanted := (key{ref.kind, ref.name.Text()}); !take(wanted.kind, wanted.id) && !attached[wanted] {
				return nil, fault.New(fault.ConfigNotFound, "%s names %s, which has no stored record", holder.key, wanted).
					With(fault.Details{"id": wanted.id}).Hint("Create it, or take it out of %s, and export again.", ref.field)
			}
		}
	}
	return records, nil
}

func noFleet(stored []record, id string) error {
	var ids []string
	for _, found := range slices.DeleteFunc(stored, func(found record) bool { return found.kind != ports.KindFleet }) {
		ids = append(ids, found.id)
	}
	missing := fault.New(fault.ConfigNotFound, "no stored fleet is named %q", id).With(fault.Details{"id": id})
	if near := suggest.Near(id, ids); len(near) > 0 {
		missing = missing.Hint("Did you mean %s?", strings.Join(near, ", "))
	}
	return missing.Hint("Run `homeboy fleet list` to see the ids, and where each comes from.")
}

func damaged(own record, err error) error {
	return fault.From(&ports.DamagedStoreError{Location: own.location, Err: err})
}
