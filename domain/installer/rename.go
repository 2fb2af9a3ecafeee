package installer

import (
	"cmp"
	"path/filepath"
	"slices"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
)

// sought gives the id to look for in a source.
func (s Service) sought(id, tree string, from origin) string {
	if from.mayRename {
		return s.ownID(id, tree)
	}
	return cmp.Or(from.ownID, id)
}

// ownID gives the id that a tree has for the extension that --id names: that very
// id if the tree offers it, else that of its only extension.
func (s Service) ownID(id, tree string) string {
	if s.holdsManifest(id, tree) {
		file, _ := s.Registry.ManifestIn(id, tree)
		if stated := s.Registry.StatedID(file); filepath.Base(file) != id+".json" && extension.ValidID(stated) {
			return stated
		}
		return id
	}
	offered := s.offered(tree)
	if slices.Contains(offered, id) {
		return id
	}
	// Beside an extension at the top, those in folders are its examples.
	atTop := slices.DeleteFunc(slices.Clone(offered), func(other string) bool { return !s.holdsManifest(other, tree) })
	if len(atTop) > 0 {
		offered = atTop
	}
	if len(offered) == 1 {
		return offered[0]
	}
	return id
}

// rename gives a fetched extension a manifest for another id. The one that it
// came with stays, since its scripts may read that by name.
func (s Service) rename(found extension.Extension, id string) (extension.Extension, error) {
	file := found.File
	if filepath.Base(file) == found.ID+".json" {
		file = filepath.Join(found.Dir, id+".json")
	}
	data, err := s.Files.ReadFile(found.File, extension.MaxManifestSize)
	if err == nil {
		data, err = extension.Stamp(file, data, "id", id)
	}
	if err == nil && file != found.File && s.exists(file) {
		err = fault.Invalid("id", "the source has a file %s.json of its own", id).Hint("Choose another --id.")
	}
	if err != nil {
		return found, err
	}
	found.ID, found.File = id, file
	return found, s.Files.WriteFile(file, data, fileMode)
}
