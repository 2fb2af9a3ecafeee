package catalog

import (
	"maps"
	"path/filepath"
	"slices"

	"homeboy/domain/fspath"
	"homeboy/domain/slug"
	"homeboy/ports"
)

// unregistered lists the components that have no stored record: the attached
// ones, then the one discovered from the working folder.
func (v *view) unregistered() ([]record, error) {
	stored, projects, err := v.componentSources()
	if err != nil {
		return nil, err
	}
	var records []record
	for _, id := range slices.Sorted(maps.Keys(projects.attached)) {
		if stored.has(id) {
			continue
		}
		if found, err := v.attachedAt(id, projects.attached[id]); err != nil {
			v.warn("skipped component %q: %v", id, err)
		} else {
			records = append(records, found)
		}
	}
	found, ok, err := v.discovered()
	if err != nil {
		v.warn("skipped the component of the working folder: %v", err)
	}
	if _, attached := projects.attached[found.id]; ok && !attached && !stored.has(found.id) && !v.claimed(found.repository) {
		records = append(records, found)
	}
	return records, nil
}

// unregisteredByID is for an id that no stored record has.
func (v *view) unregisteredByID(id string) (record, bool, error) {
	_, projects, err := v.componentSources()
	if err != nil {
		return record{}, false, err
	}
	if localPath, attached := projects.attached[id]; attached {
		found, err := v.attachedAt(id, localPath)
		return found, err == nil, err
	}
	found, ok, err := v.discovered()
	if err != nil && found.id == id {
		return record{}, false, err
	}
	return found, ok && found.id == id && !v.claimed(found.repository), nil
}

func (v *view) unregisteredByAlias(alias string) ([]record, error) {
	quiet := *v
	quiet.silent = true
	records, err := quiet.unregistered()
	return slices.DeleteFunc(records, func(found record) bool { return !found.hasAlias(alias) }), err
}

func (r record) hasAlias(alias string) bool {
	return slices.ContainsFunc(r.texts(fieldAliases), func(own string) bool { return fold(own) == fold(alias) })
}

func (v *view) componentSources() (stored, projects *index, err error) {
	if stored, err = v.index(ports.KindComponent); err != nil {
		return nil, nil, err
	}
	projects, err = v.index(ports.KindProject)
	return stored, projects, err
}

// discovered gives the component described in the working folder, or else at its
// git root. With an error comes the id that the folder's name suggests.
func (v *view) discovered() (record, bool, error) {
	for _, dir := range []string{v.place.WorkDir, v.GitRoot(v.place.WorkDir)} {
		described, ok, err := v.describedAt(dir)
		if err != nil {
			return record{id: slug.Of(filepath.Base(dir))}, false, err
		}
		if ok {
			return described.record, described.id != "", described.checkNamed()
		}
	}
	return record{}, false, nil
}

// GitRoot gives the top of the working tree that holds dir, or "".
func (c *Catalog) GitRoot(dir string) string {
	for ; ; dir = filepath.Dir(dir) {
		if _, err := c.files.Lstat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

// claimed reports whether a stored or attached component lives in dir, which is
// then not discovered a second time under another id. The indexes must be loaded.
func (v *view) claimed(dir string) bool {
	if _, known := v.claims[dir]; !known {
		resolved := v.realFolder(dir)
		v.claims[dir] = slices.ContainsFunc(v.residences(), func(home residence) bool { return home.dir == resolved })
	}
	return v.claims[dir]
}

// residence is a folder that the config gives to a component.
type residence struct {
	id, localPath string
	// dir has its links resolved.
	dir      string
	attached bool
	// shared says that a workspace gives it.
	shared bool
}

// residences lists the folders of the stored components, then of every
// attachment. The indexes must be loaded.
func (v *view) residences() []residence {
	var homes []residence
	for _, stored := range v.indexes[ports.KindComponent].sorted() {
		localPath := stored.fields.Get(fieldLocalPath).Text()
		homes = append(homes, residence{stored.id, localPath, v.realFolder(localPath), false, stored.workspace != ""})
	}
	for _, site := range v.indexes[ports.KindProject].sorted() {
		for _, attachment := range attachmentsOf(site) {
			homes = append(homes, residence{attachment.ID, attachment.LocalPath, v.realFolder(attachment.LocalPath), true, site.workspace != ""})
		}
	}
	return slices.DeleteFunc(homes, func(home residence) bool { return home.dir == "" })
}

func (c *Catalog) realFolder(localPath string) string {
	dir := c.folder(localPath)
	if dir == "" {
		return ""
	}
	return fspath.Real(c.files, dir)
}
