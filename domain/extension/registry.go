package extension

import (
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/shape"
	"homeboy/domain/suggest"
	"homeboy/ports"
)

// Extension is an extension on disk.
type Extension struct {
	ID string
	// Dir is absolute, with links unresolved.
	Dir string
	// File is the manifest's path.
	File string
	// Linked is true if Dir is a link to a folder of the user's.
	Linked bool
	Manifest
}

// Registry finds the installed extensions. It reads each manifest once, and is
// safe for parallel use.
type Registry struct {
	station ports.Workstation
	files   ports.FileReader
	model   func() *shape.Shape

	// stock is nil for a registry of the installed extensions alone.
	stock    Stock
	reporter ports.Reporter
	// vetted holds the ids whose age has been checked.
	vetted sync.Map

	mutex  sync.Mutex
	loaded map[string]Extension
	// lent lists the bundled extensions that are in use without being installed.
	lent []string
}

// NewRegistry returns the extensions of a workstation's config folder.
func NewRegistry(station ports.Workstation, files ports.FileReader) *Registry {
	return &Registry{station: station, files: files, model: sync.OnceValue(shape.Of[Manifest]), loaded: map[string]Extension{}}
}

// Home is the folder into which extensions are installed.
func (r *Registry) Home() string { return filepath.Join(r.station.ConfigDir, "extensions") }

func (r *Registry) homes() []string {
	return []string{r.Home(), filepath.Join(r.station.ConfigDir, "modules")}
}

// Places lists the folders that may hold an extension, the first winning.
func (r *Registry) Places(id string) (dirs []string) {
	for _, home := range r.homes() {
		dirs = append(dirs, filepath.Join(home, id))
	}
	return dirs
}

const previousSuffix = ".previous"

// Previous is where an update keeps the folder dir until its successor is set
// up. While it exists it is the extension, so a killed update changes nothing.
func Previous(dir string) string {
	return filepath.Join(filepath.Dir(dir), "."+filepath.Base(dir)+previousSuffix)
}

// ValidID reports whether id names a visible folder, and nothing above or below it.
func ValidID(id string) bool {
	return filepath.IsLocal(id) && id[0] != '.' && len(id) <= ports.MaxStoredID &&
		!strings.ContainsFunc(id, func(char rune) bool { return char < ' ' || char == '/' || char == '\\' })
}

// Locate finds an extension's folder without reading its manifest, so that a
// broken one can be mended or removed. Only ID, Dir and Linked are set.
func (r *Registry) Locate(id string) (Extension, error) {
	found, exists, err := r.locate(id)
	if err == nil && !exists {
		err = r.notFound(id)
	}
	return found, err
}

func (r *Registry) locate(id string) (found Extension, exists bool, err error) {
	if !ValidID(id) {
		return found, false, nil
	}
	for _, dir := range r.Places(id) {
		if _, err := r.files.Lstat(Previous(dir)); err == nil {
			return Extension{ID: id, Dir: Previous(dir)}, true, nil
		}
		info, err := r.files.Lstat(dir)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return found, false, fault.IO("look for the extension "+id, err)
		case !info.Mode().IsRegular():
			return Extension{ID: id, Dir: dir, Linked: !info.IsDir()}, true, nil
		}
	}
	return found, false, nil
}

// Get returns an extension, or config.not_found, or an error that names what is
// wrong with its manifest.
func (r *Registry) Get(id string) (Extension, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if known, ok := r.loaded[id]; ok {
		return known, nil
	}
	place, err := r.Locate(id)
	if err != nil {
		return Extension{}, err
	}
	if r.stock != nil && !place.Linked {
		place.Dir = r.stock.Current(id, place.Dir)
	}
	found, err := r.Read(id, place.Dir)
	if err != nil {
		return Extension{}, err
	}
	found.Linked = place.Linked
	r.loaded[id] = found
	return found, nil
}

// Forget makes the next Get read an extension that has changed on disk.
func (r *Registry) Forget(id string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	delete(r.loaded, id)
}

// IDs lists the installed extensions, sorted, whether or not they load.
func (r *Registry) IDs() ([]string, error) {
	var (
		ids      []string
		problems []error
	)
	for _, home := range r.homes() {
		entries, err := r.files.ReadDir(home)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			problems = append(problems, fault.IO("list the extensions", err))
		}
		for _, entry := range entries {
			id := entry.Name()
			if hidden, ok := strings.CutPrefix(id, "."); ok && strings.HasSuffix(hidden, previousSuffix) {
				id = strings.TrimSuffix(hidden, previousSuffix)
			}
			if !entry.Type().IsRegular() && ValidID(id) {
				ids = append(ids, id)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids), fault.Several(problems)
}

// All returns the extensions that load, by id, with the bundled ones that Use has given out.
func (r *Registry) All() []Extension {
	ids, _ := r.IDs() // What cannot be read is an error only for a command that names it.
	r.mutex.Lock()
	ids = append(ids, r.lent...)
	r.mutex.Unlock()
	slices.Sort(ids)
	var all []Extension
	for _, id := range slices.Compact(ids) {
		if found, err := r.Get(id); err == nil {
			all = append(all, found)
		}
	}
	return all
}

// Linked returns the extensions of a component or project, by id. One that is
// neither installed nor bundled, or fails its constraint gives config.not_found.
func (r *Registry) Linked(links map[string]component.ExtensionLink) ([]Extension, error) {
	var linked []Extension
	for _, id := range slices.Sorted(maps.Keys(links)) {
		found, err := r.Use(id)
		if err != nil {
			return nil, err
		}
		if err := found.Meets(links[id].Version); err != nil {
			return nil, err
		}
		r.warnIfOutdated(found)
		linked = append(linked, found)
	}
	return linked, nil
}

func (r *Registry) notFound(id string) error {
	missing := fault.New(fault.ConfigNotFound, "extension %q is not installed", id).With(fault.Details{"id": id})
	ids, _ := r.IDs() // Suggestions are a courtesy.
	for _, near := range suggest.Near(id, ids) {
		missing = missing.Hint("Did you mean %q?", near)
	}
	return missing.Hint("See what is installed with `homeboy extension list`, or add it with `homeboy extension install SOURCE`.")
}
