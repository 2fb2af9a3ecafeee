package catalog

import (
	"maps"
	"slices"
	"strings"

	"homeboy/ports"
)

// index holds every stored record of one kind. Writes keep it current, so a
// batch lists the store once however long it is.
type index struct {
	records map[string]record
	// ids and aliases give the ids of the records that have a name, by its lower case.
	ids, aliases map[string][]string
	// attached gives the folder of each component that a project attaches. Of
	// several projects, the first has its way.
	attached map[string]string
	damaged  []damagedRecord
}

type damagedRecord struct {
	ports.Document

	problem error
}

func (v *view) index(kind ports.Kind) (*index, error) {
	if known, ok := v.indexes[kind]; ok {
		return known, nil
	}
	documents, err := v.documents.List(kind)
	if err != nil {
		return nil, err
	}
	known := &index{
		records: make(map[string]record, len(documents)),
		ids:     map[string][]string{}, aliases: map[string][]string{}, attached: map[string]string{},
	}
	for _, stored := range documents {
		if found, err := v.parse(kind, stored); err != nil {
			known.damaged = append(known.damaged, damagedRecord{stored, err})
		} else {
			known.add(found)
		}
	}
	v.indexes[kind] = known
	return known, nil
}

func (x *index) add(found record) {
	x.records[found.id] = found
	x.ids[fold(found.id)] = append(x.ids[fold(found.id)], found.id)
	for _, alias := range found.texts(fieldAliases) {
		x.aliases[fold(alias)] = append(x.aliases[fold(alias)], found.id)
	}
	for _, attachment := range attachmentsOf(found) {
		if _, taken := x.attached[attachment.ID]; !taken {
			x.attached[attachment.ID] = attachment.LocalPath
		}
	}
}

func (x *index) remove(id string) {
	isID := func(other string) bool { return other == id }
	for _, alias := range x.records[id].texts(fieldAliases) {
		x.aliases[fold(alias)] = slices.DeleteFunc(x.aliases[fold(alias)], isID)
	}
	x.ids[fold(id)] = slices.DeleteFunc(x.ids[fold(id)], isID)
	delete(x.records, id)
}

func (x *index) sorted() []record { return slices.SortedFunc(maps.Values(x.records), byID) }

func (x *index) byAlias(alias string) []record {
	var matches []record
	for _, id := range distinct(x.aliases[fold(alias)]) {
		matches = append(matches, x.records[id])
	}
	return matches
}

// has reports whether an id is taken, even by a damaged record.
func (x *index) has(id string) bool {
	_, usable := x.records[id]
	return usable || slices.ContainsFunc(x.damaged, func(broken damagedRecord) bool { return broken.ID == id })
}

// idOf gives the id that a stored reference stands for. One that leads nowhere
// is returned as it is.
func (x *index) idOf(ref string) string {
	if owners := distinct(x.aliases[fold(ref)]); len(owners) == 1 && !x.has(ref) {
		return owners[0]
	}
	return ref
}

func (x *index) idsOf(refs []string) []string {
	ids := make([]string, len(refs))
	for i, ref := range refs {
		ids[i] = x.idOf(ref)
	}
	return distinct(ids)
}

func fold(name string) string { return strings.ToLower(name) }

// named gives the record that ref means, or else an empty one with that id, so
// that a reference to a missing or damaged record can still be removed.
func (x *index) named(kind ports.Kind, ref string) record {
	if found, ok := x.records[x.idOf(ref)]; ok {
		return found
	}
	return record{kind: kind, id: ref}
}
