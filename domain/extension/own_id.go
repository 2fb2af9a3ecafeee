package extension

import (
	"path/filepath"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// OwnIDFile lies beside a link that was installed under another id, and holds the
// id that the manifest knows. The linked folder is the user's, and is not changed.
func OwnIDFile(link string) string {
	return filepath.Join(filepath.Dir(link), "."+filepath.Base(link)+".id")
}

// OwnID gives the id by which the manifest in dir knows the extension id.
func (r *Registry) OwnID(id, dir string) string {
	if _, err := r.files.Readlink(dir); err != nil {
		return id
	}
	data, err := r.files.ReadFile(OwnIDFile(dir), ports.MaxStoredID+1)
	if own := strings.TrimSpace(string(data)); err == nil && ValidID(own) {
		return own
	}
	return id
}

// StatedID gives the id that a manifest file states, or "".
func (r *Registry) StatedID(file string) string {
	data, _ := r.files.ReadFile(file, MaxManifestSize) // Read tells what is wrong with the file.
	written, _ := jsondoc.Parse(data)
	return lookUp(written, "id").Text()
}
