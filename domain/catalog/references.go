package catalog

import (
	"bytes"
	"slices"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// settleReferences checks the references that an edit has changed, and turns
// their aliases into ids, which outlast them.
func (e *edit) settleReferences(before, after record) (record, error) {
	changed := func(field string) bool {
		return !after.fields.Get(field).IsNull() && !after.fields.Get(field).Equal(before.fields.Get(field))
	}
	var err error
	if after.kind == ports.KindFleet && changed(fieldProjectIDs) {
		if after, err = e.settleList(before, after, fieldProjectIDs, ports.KindProject); err != nil {
			return record{}, err
		}
	}
	if after.kind != ports.KindProject {
		return after, nil
	}
	if ref := after.fields.Get(fieldServerID).Text(); ref != "" && changed(fieldServerID) {
		host, err := e.find(ports.KindServer, ref)
		if err != nil {
			return record{}, err
		}
		after = after.with(fieldServerID, jsondoc.NewString(host.id))
	}
	if changed(fieldAttachments) {
		if err := e.checkAttachments(before, after); err != nil {
			return record{}, err
		}
	}
	if changed(fieldComponentIDs) {
		return e.settleList(before, after, fieldComponentIDs, ports.KindComponent)
	}
	return after, nil
}

// settleList only warns of an unknown record, which may be created later. The
// exception is a new fleet, whose projects must exist.
func (e *edit) settleList(before, after record, field string, kind ports.Kind) (record, error) {
	known, err := e.index(kind)
	if err != nil {
		return record{}, err
	}
	ids := known.idsOf(after.texts(field))
	for _, id := range ids {
		switch {
		case known.has(id), slices.Contains(before.texts(field), id):
		case after.kind == ports.KindFleet && before.fields.IsNull():
			return record{}, e.notFound(kind, id)
		default:
			e.warn("%s lists %s %q, which has no record", after, kind, id)
		}
	}
	return after.with(field, jsondoc.NewStrings(ids)), nil
}

// checkAttachments holds the id of a new attachment to the rules for any component's.
func (e *edit) checkAttachments(before, after record) error {
	held := before.references(ports.KindComponent)
	for _, attachment := range attachmentsOf(after) {
		if slices.Contains(held, attachment.ID) {
			continue
		}
		if attachment.ID == after.id {
			return collision(after.id, ports.KindComponent, ports.KindProject)
		}
		if err := checkNewID(attachment.ID); err != nil {
			return err
		}
		if err := e.checkFree(attachment.ID, record{kind: ports.KindComponent, id: attachment.ID}); err != nil {
			return err
		}
	}
	return nil
}

// holders lists the records that can refer to target: fleets for a project, and
// projects for a component or server. A damaged one that may do so stops the edit.
func (e *edit) holders(target record) ([]record, error) {
	kind := ports.KindProject
	switch target.kind {
	case ports.KindFleet:
		return nil, nil
	case ports.KindProject:
		kind = ports.KindFleet
	default:
	}
	known, err := e.index(kind)
	if err != nil {
		return nil, err
	}
	for _, broken := range known.damaged {
		if broken.mayMention(target) {
			return nil, fault.From(broken.problem).Hint("It may refer to %s, so nothing was changed.", target)
		}
	}
	return known.sorted(), nil
}

func (d damagedRecord) mayMention(target record) bool {
	// Zero bytes are dropped so that ASCII names are found in UTF-16 too.
	text := bytes.ToLower(bytes.ReplaceAll(d.Body, []byte{0}, nil))
	return d.Err != nil || slices.ContainsFunc(append(target.texts(fieldAliases), target.id), func(name string) bool {
		return bytes.Contains(text, []byte(fold(name)))
	})
}
