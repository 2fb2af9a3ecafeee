package extension

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/manual"
	"homeboy/ports"
)

// sharedName is the manifest's name in a folder that has no ID.json.
const sharedName = "homeboy.json"

// IDFrom gives the id that a source's last path part implies.
func IDFrom(source string) string {
	name := strings.TrimRight(source, `/\`)
	name = strings.TrimRight(strings.TrimSuffix(name, ".git"), `/\`)
	return NormalID(name[strings.LastIndexAny(name, `/\:`)+1:])
}

// NormalID spells a name as ids are spelled.
func NormalID(name string) string {
	return strings.NewReplacer(" ", "-", "_", "-").Replace(strings.ToLower(name))
}

// ManifestIn finds the manifest of the extension id in a folder.
func (r *Registry) ManifestIn(id, dir string) (file string, found bool) {
	for _, name := range []string{id + ".json", sharedName} {
		file = filepath.Join(dir, name)
		// A file that may not be looked at is there, for its reader to say so.
		if _, err := r.files.Stat(file); err == nil || errors.Is(err, fs.ErrPermission) {
			return file, true
		}
	}
	return "", false
}

// At reads a folder that need not be installed, given as the user typed it.
func (r *Registry) At(path string) (Extension, error) {
	dir := r.station.Abs(path)
	id := IDFrom(dir)
	if file, _ := r.ManifestIn(filepath.Base(dir), dir); filepath.Base(file) == filepath.Base(dir)+".json" {
		id = filepath.Base(dir)
	}
	return r.Read(id, dir)
}

// Read reads a folder as the extension id.
func (r *Registry) Read(id, dir string) (Extension, error) {
	file, data, err := r.Source(id, dir)
	if err != nil {
		return Extension{}, err
	}
	manifest, err := parse(r.model(), r.OwnID(id, dir), file, data)
	return Extension{ID: id, Dir: dir, File: file, Manifest: manifest}, err
}

// Source returns the path and the bytes of a folder's manifest.
func (r *Registry) Source(id, dir string) (file string, data []byte, err error) {
	file, found := r.ManifestIn(r.OwnID(id, dir), dir)
	if !found {
		return "", nil, r.noManifest(id, dir)
	}
	data, err = r.files.ReadFile(file, MaxManifestSize)
	if errors.Is(err, ports.ErrTooLarge) {
		return "", nil, fault.New(fault.ConfigInvalidJSON, "%s is larger than a manifest may be, %d MiB", file, MaxManifestSize>>20).
			With(fault.Details{"path": file, "error": err.Error()})
	}
	if err != nil {
		return "", nil, fault.IO("read "+file, err)
	}
	return file, data, nil
}

func (r *Registry) noManifest(id, dir string) error {
	missing := fault.New(fault.ConfigNotFound, "%s has no manifest: neither %s.json nor %s", dir, id, sharedName)
	if target, err := r.files.Readlink(dir); err == nil {
		if _, err := r.files.Stat(dir); err != nil {
			missing = fault.New(fault.ConfigNotFound, "extension %q is a link to %s, which is gone", id, target).
				Hint("Put the folder back, or remove the link with: homeboy extension uninstall %s", id)
		}
	}
	return missing.With(fault.Details{"id": id, "path": dir})
}

// FS opens a folder for reading through the registry's files.
func (r *Registry) FS(dir string) fs.FS { return folder{files: r.files, dir: dir} }

type folder struct {
	files ports.FileReader
	dir   string
}

func (f folder) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	return f.files.Open(filepath.Join(f.dir, filepath.FromSlash(name)))
}

func (f folder) ReadDir(name string) ([]fs.DirEntry, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "readdir", Path: name, Err: fs.ErrInvalid}
	}
	return f.files.ReadDir(filepath.Join(f.dir, filepath.FromSlash(name)))
}

// Docs gives the docs folder of each extension that loads and has one.
func (r *Registry) Docs() (docs []manual.Extension) {
	for _, installed := range r.All() {
		dir := filepath.Join(installed.Dir, "docs")
		if info, err := r.files.Stat(dir); err == nil && info.IsDir() {
			docs = append(docs, manual.Extension{ID: installed.ID, Docs: r.FS(dir)})
		}
	}
	return docs
}
