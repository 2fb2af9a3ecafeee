package catalog

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/slug"
	"homeboy/ports"
)

// RepositoryFile is the name of the file in which a repository describes its component.
const RepositoryFile = "homeboy.json"

// folder gives the place that a stored local path stands for, or "" if it is not absolute.
func (c *Catalog) folder(localPath string) string {
	if path := c.place.ExpandHome(localPath); filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return ""
}

// readRepository returns the bytes of a folder's homeboy.json, if it has one.
func (v *view) readRepository(dir string) (data []byte, ok bool, err error) {
	// The file of that name in the config folder holds the global settings.
	if dir == "" || dir == filepath.Clean(v.place.ConfigDir) {
		return nil, false, nil
	}
	path := filepath.Join(dir, RepositoryFile)
	if changed, ok := v.drafts[path]; ok {
		return changed.current, true, nil
	}
	data, err = v.files.ReadFile(path, jsondoc.MaxBytes)
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		return data, err == nil, nil
	}
	if info, statErr := v.files.Stat(dir); statErr == nil && !info.IsDir() {
		return nil, false, nil
	}
	return nil, false, unreadable(path, err, jsondoc.MaxBytes)
}

// describedAt gives the component that a folder's homeboy.json describes, and
// whether the file states its id. The file's other keys, such as baselines, are left out.
func (v *view) describedAt(localPath string) (described description, ok bool, err error) {
	dir := v.folder(localPath)
	data, ok, err := v.readRepository(dir)
	if !ok {
		return description{}, false, err
	}
	fields, err := v.parseFields(ports.KindComponent, data)
	if err != nil {
		return description{}, false, damaged(filepath.Join(dir, RepositoryFile), err)
	}
	statedID, unused := fields.Get(fieldID).Text(), v.unusedInRepository(dir, fields)
	fields = v.Shape(ports.KindComponent).Known(fields).Without(fieldID).With(fieldLocalPath, jsondoc.NewString(localPath))
	id := slug.Of(cmp.Or(statedID, filepath.Base(dir)))
	return description{record{kind: ports.KindComponent, id: id, fields: fields, repository: dir, unused: unused}, statedID != ""}, true, nil
}

// description is a component as its repository alone describes it.
type description struct {
	record

	statesID bool
}

// resolve gives a record's whole document: for a stored component, with the
// fields that its repository supplies.
func (v *view) resolve(found record) (jsondoc.Value, error) {
	document := found.document()
	v.warnOnce(found.unused...)
	if found.kind != ports.KindComponent || found.repository != "" {
		return document, nil
	}
	described, _, err := v.describedAt(document.Get(fieldLocalPath).Text())
	v.warnOnce(described.unused...)
	for _, supplied := range described.fields.Without(fieldAliases, fieldLocalPath).Members() {
		stored := document.Get(supplied.Key)
		if stored.IsNull() || supplied.Key == fieldRemotePath && stored.Text() == "" {
			document = document.With(supplied.Key, supplied.Value)
		}
	}
	return document, err
}

// resolveLeniently is for lists and for the results of edits, which one
// repository's damaged file must not bring down.
func (v *view) resolveLeniently(found record) jsondoc.Value {
	document, err := v.resolve(found)
	if err != nil {
		v.warn("%s lacks the fields of its repository: %v", found, err)
	}
	return document
}

// attachedAt gives the component of an attachment: the stored one, moved to the
// attachment's path, or else the one described there.
func (v *view) attachedAt(id, localPath string) (record, error) {
	described, err := v.mustBeDescribedAt(localPath)
	if err != nil {
		return record{}, err
	}
	stored, ok, err := v.get(ports.KindComponent, id)
	if ok {
		return stored.with(fieldLocalPath, jsondoc.NewString(localPath)), nil
	}
	described.id = id
	return described.record, err
}

func (v *view) mustBeDescribedAt(localPath string) (description, error) {
	described, ok, err := v.describedAt(localPath)
	switch {
	case ok, err != nil:
		return described, err
	case v.folder(localPath) == "":
		return description{}, fault.Invalid(fieldLocalPath, "the attached path %q is not absolute", localPath).
			Hint("Attach it again with `homeboy project components attach-path`.")
	}
	if problem := v.folderProblem(v.folder(localPath)); problem != "" {
		return description{}, fault.Invalid(fieldLocalPath, "the folder %s %s, so it has no %s to attach", localPath, problem, RepositoryFile).
			Hint("Put the source there, or correct the attachment's local_path.")
	}
	return description{}, fault.Invalid(fieldLocalPath, "%s has no %s, so it cannot be attached", localPath, RepositoryFile).
		Hint(`Describe the component in that file, such as {"id": "shop", "remote_path": "wp-content/plugins/shop"}.`)
}
