package extension

import (
	"slices"

	"homeboy/ports"
)

// Stock holds the extensions that ship with the running program.
type Stock interface {
	// Manifests gives the manifest of each, by id.
	Manifests() map[string][]byte
	// Lend gives a folder that holds one, and that nobody edits.
	Lend(id string) (dir string, err error)
	// Current gives the folder to use for an installed extension: a lent one in
	// place of another release's untouched copy, and otherwise dir itself.
	Current(id, dir string) string
	// Outdated says why a folder is not what this release ships, or returns "".
	Outdated(installed Extension) string
}

// Supply gives a new registry its bundled extensions, and someone to tell of outdated copies.
func (r *Registry) Supply(stock Stock, reporter ports.Reporter) {
	r.stock, r.reporter = stock, reporter
}

// Use is Get, except that a bundled extension need not be installed. From then
// on, this registry's Get and All know it too.
func (r *Registry) Use(id string) (Extension, error) {
	found, err := r.Get(id)
	if err == nil || !r.canLend(id) {
		return found, err
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	dir, err := r.stock.Lend(id)
	if err != nil {
		return Extension{}, err
	}
	if found, err = r.Read(id, dir); err == nil {
		r.loaded[id], r.lent = found, append(r.lent, id)
	}
	return found, err
}

func (r *Registry) canLend(id string) bool {
	if r.stock == nil || r.stock.Manifests()[id] == nil {
		return false
	}
	_, installed, err := r.locate(id)
	return err == nil && !installed
}

// Uninstalled lists the bundled extensions that fit and are not installed, by id.
func (r *Registry) Uninstalled(fits func(Manifest) bool) (ids []string) {
	if r.stock == nil {
		return nil
	}
	for id := range r.stock.Manifests() {
		if r.canLend(id) && r.bundledHas(id, fits) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

// bundledHas reports whether this release bundles an extension whose manifest fits.
func (r *Registry) bundledHas(id string, fits func(Manifest) bool) bool {
	manifest, err := parse(r.model(), id, id+".json", r.stock.Manifests()[id])
	return err == nil && fits(manifest)
}

// Outdated says why an extension that came with another release of Homeboy is
// still in use, and what to do. For any other it returns "".
func (r *Registry) Outdated(ext Extension) string {
	if r.stock == nil || ext.Linked {
		return ""
	}
	return r.stock.Outdated(ext)
}

// warnIfOutdated speaks once for an extension, however many sites link it.
func (r *Registry) warnIfOutdated(ext Extension) {
	if _, checked := r.vetted.LoadOrStore(ext.ID, true); checked {
		return
	}
	why := r.Outdated(ext)
	if why == "" {
		return
	}
	lack := ""
	if ext.Deploy.Proof == nil && r.bundledHas(ext.ID, func(current Manifest) bool { return current.Deploy.Proof != nil }) {
		lack = " and lacks the proof that takes back a release that breaks a site"
	}
	r.reporter.Warn("the extension " + ext.ID + " is out of date" + lack + ", since " + why)
}
