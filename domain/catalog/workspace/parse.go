package workspace

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/ports"
)

// file is a workspace that is sound in itself.
type file struct {
	place

	path  string
	data  []byte
	shape *shape.Shape
	// records are in the file's order within each kind, with their paths absolute.
	records []record
	byKey   map[key]record
}

func (p place) parse(path string, data []byte) (*file, error) {
	f := &file{place: p, path: path, data: data, shape: Shape(), byKey: map[key]record{}}
	document, err := jsondoc.ParseDistinct(data)
	if err != nil {
		return nil, unusable(path, err)
	}
	if err := f.checkTop(document); err != nil {
		return nil, err
	}
	for _, kind := range ports.Kinds() {
		records := document.Get(section(kind))
		if !records.IsNull() && records.Kind() != jsondoc.Object {
			return nil, f.refuse(records, section(kind)+" must be an object of records by id, not "+records.Kind().String())
		}
		for _, member := range records.Members() {
			if err := f.add(key{kind, member.Key}, member.Value); err != nil {
				return nil, err
			}
		}
	}
	return f, f.checkReferences()
}

func (f *file) refuse(at jsondoc.Value, problem string, hints ...string) error {
	line, column := at.Position(f.data)
	return unusable(f.path, fmt.Errorf("line %d, column %d: %s", line, column, problem), hints...)
}

// checkTop looks at the format first, since a later one may change all the rest.
func (f *file) checkTop(document jsondoc.Value) error {
	stated := document.Get("format")
	number, err := strconv.ParseFloat(stated.Text(), 64)
	switch {
	case document.Kind() != jsondoc.Object:
		return f.refuse(document, "it must be an object, not "+document.Kind().String())
	case stated.IsNull():
		return f.refuse(document, fmt.Sprintf(`format is missing; add "format": %d`, format))
	case err == nil && number > format:
		return f.refuse(stated, fmt.Sprintf("it has format %s, and this Homeboy reads only format %d", stated.Text(), format),
			"Get a later release with: homeboy upgrade")
	case stated.Kind() != jsondoc.Number || number != format:
		return f.refuse(stated, fmt.Sprintf("format must be the number %d", format))
	}
	for _, stray := range f.shape.Strays(document.Without(f.shape.Names()...)) {
		return f.refuse(document.Get(stray.Path), "it has "+stray.String())
	}
	return nil
}

func (f *file) add(of key, document jsondoc.Value) error {
	path := section(of.kind) + "." + of.id
	switch stated := document.Get("id"); {
	case !isID(of):
		return f.refuse(document, fmt.Sprintf("%q in %s cannot be an id; use a short name such as my-shop", of.id, section(of.kind)))
	case document.Kind() != jsondoc.Object:
		return f.refuse(document, path+" must be an object, not "+document.Kind().String())
	case !stated.IsNull() && stated.Text() != of.id:
		return f.refuse(stated, path+".id differs from the key, which is the id; leave it out")
	}
	found := newRecord(f.shape, of, document, f.path)
	// Secrets come first, since a message about a wrong value quotes it.
	for _, leak := range found.leaks() {
		return f.refuse(leak.value, path+"."+leak.path()+" holds a secret, and a workspace is shared", leak.home(of))
	}
	err := of.shapeIn(f.shape).Check(found.fields)
	if err == nil {
		err = of.shapeIn(f.shape).Validate(found.fields)
	}
	if mismatch, ok := errors.AsType[*shape.MismatchError](err); ok {
		if !mismatch.Value.IsNull() {
			document = mismatch.Value
		}
		return f.refuse(document, strings.TrimSuffix(path+"."+mismatch.Path, ".")+" "+mismatch.Problem)
	}
	found = found.withPaths(func(path string) string { return f.from(filepath.Dir(f.path), path) })
	f.records, f.byKey[of] = append(f.records, found), found
	return err
}

// isID also keeps a project from having a colon, with which its secrets' names could pass for another's.
func isID(of key) bool {
	return strings.Trim(of.id, ". ") != "" && len(of.id) <= ports.MaxStoredID &&
		!strings.ContainsAny(of.id, `/\`) && !strings.ContainsFunc(of.id, unicode.IsControl) &&
		(of.kind != ports.KindProject || !strings.Contains(of.id, ":"))
}

// checkReferences refuses a name that leads out of the file, where a stored record could answer to it.
func (f *file) checkReferences() error {
	named := slices.Clone(f.records)
	for _, found := range f.records {
		named = append(named, found.attached()...)
	}
	all := directoryOf(named)
	for _, found := range f.records {
		for _, ref := range found.references() {
			name := ref.name.Text()
			if _, known := all.find(ref.kind, name); !known {
				return f.refuse(ref.name,
					fmt.Sprintf("%s.%s.%s names %s, which is not in the workspace", section(found.kind), found.id, ref.field, key{ref.kind, name}),
					fmt.Sprintf("Workspace records refer only to each other, never to stored ones. Add it under %q.", section(ref.kind)))
			}
		}
	}
	return nil
}
