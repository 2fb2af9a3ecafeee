package catalog

import (
	"bytes"
	"context"
	"path/filepath"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

const repositoryFileMode = 0o644

// draft is a repository's homeboy.json while an edit holds its lock. It is
// written only once everything else has been accepted.
type draft struct {
	original, current []byte
	written           bool
	unlock            func()
}

// openDraft locks the file of an unregistered component, and reads the component again.
func (e *edit) openDraft(ctx context.Context, found record) (record, error) {
	path := filepath.Join(found.repository, RepositoryFile)
	if _, open := e.drafts[path]; !open {
		unlock, err := e.files.Lock(ctx, path)
		if err != nil {
			return record{}, err
		}
		data, err := e.files.ReadFile(path, jsondoc.MaxBytes)
		if err != nil {
			unlock()
			return record{}, fault.IO("read "+path, err)
		}
		e.drafts[path] = &draft{original: data, current: data, unlock: unlock}
	}
	described, err := e.mustBeDescribedAt(found.fields.Get(fieldLocalPath).Text())
	found.fields = described.fields
	return found, err
}

// redraft writes the fields that differ between before and after into an open
// draft. Every other key stays as it is, in whatever spelling.
func (e *edit) redraft(before, after jsondoc.Value, dir string) error {
	if !before.Get(fieldLocalPath).Equal(after.Get(fieldLocalPath)) {
		return fault.Invalid(fieldLocalPath, "this component is described by %s, so that folder is its local_path", filepath.Join(dir, RepositoryFile)).
			Hint("Move an attachment with `homeboy project components attach-path PROJECT DIR`.")
	}
	open := e.drafts[filepath.Join(dir, RepositoryFile)]
	document, err := jsondoc.Parse(open.current)
	if err != nil {
		return err
	}
	for _, field := range distinct(append(before.Keys(), after.Keys()...)) {
		if !before.Get(field).Equal(after.Get(field)) {
			document = e.replaceField(document, field, after.Get(field))
		}
	}
	open.current, err = jsondoc.Rewrite(open.current, document)
	return err
}

// replaceField puts a field where the first of its spellings was, and drops the
// others. Null drops them all.
func (c *Catalog) replaceField(document jsondoc.Value, field string, value jsondoc.Value) jsondoc.Value {
	var members []jsondoc.Member
	placed := value.IsNull()
	for _, member := range document.Members() {
		if modern, _ := c.modernizePatch(ports.KindComponent, jsondoc.NewObject(member)); !modern.Has(field) {
			members = append(members, member)
		} else if !placed {
			members, placed = append(members, jsondoc.Member{Key: field, Value: value}), true
		}
	}
	if !placed {
		members = append(members, jsondoc.Member{Key: field, Value: value})
	}
	return jsondoc.NewObject(members...)
}

func (e *edit) writeDrafts() error {
	for path, open := range e.drafts {
		if bytes.Equal(open.original, open.current) {
			continue
		}
		if err := e.files.WriteFile(path, open.current, repositoryFileMode); err != nil {
			return fault.IO("write "+path, err)
		}
		open.written = true
	}
	return nil
}

// restoreDrafts undoes writeDrafts when the store then fails.
func (e *edit) restoreDrafts() {
	for path, open := range e.drafts {
		if !open.written {
			continue
		}
		if err := e.files.WriteFile(path, open.original, repositoryFileMode); err != nil {
			e.reporter.Warn(path + " was changed and could not be put back: " + err.Error())
		}
	}
}

func (e *edit) unlockDrafts() {
	for _, open := range e.drafts {
		open.unlock()
	}
}
