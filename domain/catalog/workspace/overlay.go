package workspace

import (
	"fmt"
	"slices"

	"homeboy/domain/fault"
	"homeboy/domain/fspath"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// overlay is a file that agrees with the store.
type overlay struct {
	*file

	// added holds the records that the store lacks. Of the others, the stored one is used.
	added map[key]record
	// claims gives the added records by each of their folded names, and attached
	// the components that they attach.
	claims   map[string]record
	attached map[string][]record
}

func (f *file) layOver(documents ports.Documents) (*overlay, error) {
	stored, err := readStored(f.shape, documents)
	if err != nil {
		return nil, err
	}
	held := directoryOf(stored).ids
	o := &overlay{file: f, added: map[key]record{}, claims: map[string]record{}, attached: map[string][]record{}}
	for _, found := range f.records {
		if _, shared := held[found.key]; !shared {
			o.claim(found)
		}
	}
	for _, own := range stored {
		if problem := o.clash(own); problem != "" {
			return nil, fault.New(fault.ConfigIDCollision, "the workspace %s conflicts with your own %s in %s: %s", f.path, own.key, own.location, problem).
				With(fault.Details{"id": own.id, "path": f.path, "stored": own.location}).
				Hint("To use your own records, or to rename or delete that one, set %s=%s.", variable, off).
				Hint("To use the workspace alone, set HOMEBOY_CONFIG_DIR to an empty folder.")
		}
	}
	return o, nil
}

func (o *overlay) claim(found record) {
	o.added[found.key] = found
	for _, name := range found.names() {
		o.claims[fold(name)] = found
	}
	for _, attached := range found.attached() {
		o.attached[fold(attached.id)] = append(o.attached[fold(attached.id)], attached)
	}
}

// clash says why a stored record cannot stand beside the file's, or returns "".
func (o *overlay) clash(own record) string {
	twin, shared := o.byKey[own.key]
	if shared {
		if field := o.difference(own, twin); field != "" {
			return fmt.Sprintf("both have %s, and they differ in %s", own.key, field)
		}
	}
	for _, name := range own.names() {
		if rival, taken := o.claims[fold(name)]; taken {
			return fmt.Sprintf("%q also names the workspace's %s", name, rival.key)
		}
		if !shared && len(o.attached[fold(name)]) > 0 {
			return fmt.Sprintf("%q also names a component that the workspace attaches", name)
		}
	}
	for _, ref := range own.references() {
		if rival, captured := o.captures(own, ref); captured {
			return fmt.Sprintf("its %s would lead to the workspace's %s, and stored records refer only to stored ones", ref.field, rival)
		}
	}
	return o.attachmentClash(own)
}

// captures gives the record that only the workspace has, and that would answer to a stored record's reference.
func (o *overlay) captures(own record, ref reference) (key, bool) {
	wanted := key{ref.kind, ref.name.Text()}
	if rival, taken := o.claims[fold(wanted.id)]; taken && rival.kind == ref.kind {
		return rival.key, true
	}
	isWanted := func(attached record) bool { return attached.key == wanted }
	_, shared := o.byKey[wanted]
	return wanted, !shared && slices.ContainsFunc(o.attached[fold(wanted.id)], isWanted) && !slices.ContainsFunc(own.attached(), isWanted)
}

func (o *overlay) attachmentClash(own record) string {
	for _, attached := range own.attached() {
		if rival, taken := o.claims[fold(attached.id)]; taken {
			return fmt.Sprintf("it attaches %s, which also names the workspace's %s", attached.key, rival.key)
		}
		for _, rival := range o.attached[fold(attached.id)] {
			if o.real(rival.fields.Get(fieldLocalPath).Text()) != o.real(attached.fields.Get(fieldLocalPath).Text()) {
				return fmt.Sprintf("both attach %s, from different folders", attached.key)
			}
		}
	}
	return ""
}

// difference names a field in which a stored record differs from the file's.
// What an export leaves out or adds does not count, so that its author can go on working.
func (f *file) difference(own, shared record) string {
	if own.fields.Kind() != jsondoc.Object {
		return "that yours is damaged"
	}
	own, shared = f.withRelativeArtifact(own.withoutSecrets()), f.withRelativeArtifact(shared)
	for _, field := range personalFields() {
		if shared.fields.Get(field).IsNull() {
			own.fields = own.fields.Without(field)
		}
	}
	if len(own.fields.Get(fieldHostKeys).Items()) == 0 || len(shared.fields.Get(fieldHostKeys).Items()) == 0 {
		own.fields, shared.fields = own.fields.Without(fieldHostKeys), shared.fields.Without(fieldHostKeys)
	}
	model := own.shapeIn(f.shape)
	left, right := model.Filled(own.withPaths(f.real).fields), model.Filled(shared.withPaths(f.real).fields)
	for _, field := range model.Names() {
		if !left.Get(field).Equal(right.Get(field)) {
			return field
		}
	}
	return ""
}

// personalFields lists the fields that describe one person's machine.
func personalFields() []string { return []string{fieldIdentityFile, "local_environment"} }

func (p place) real(path string) string { return fspath.Real(p.files, p.station.Abs(path)) }
