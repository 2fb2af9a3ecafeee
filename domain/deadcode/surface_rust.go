package deadcode

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// offersRust follows the modules from a library's root down to the function.
func (s *surface) offersRust(function declared) bool {
	file := function.file.Path
	root := s.nearest(file, "lib.rs")
	if root == "" {
		// A manifest may give the library's root another name.
		manifest := s.nearest(file, "Cargo.toml")
		return manifest != "" && strings.Contains(s.text(manifest), "[lib]")
	}
	folder := path.Dir(root)
	module := strings.TrimSuffix(strings.TrimSuffix(strings.TrimPrefix(file, folder+"/"), ".rs"), "/mod")
	if module == "main" || strings.HasPrefix(module, "bin/") {
		return false
	}
	if function.Owner != "" {
		return true // Its type may be exported from anywhere.
	}
	parent := s.code.File(root)
	for name := range strings.SplitSeq(module, "/") {
		if parent != nil && hidesModule(parent, name) && !s.reexports(module) {
			return false
		}
		folder = path.Join(folder, name)
		if parent = s.code.File(folder + ".rs"); parent == nil {
			parent = s.code.File(folder + "/mod.rs")
		}
	}
	return true
}

func hidesModule(parent *corpus.File, name string) bool {
	return slices.ContainsFunc(parent.Items, func(item ports.Item) bool {
		return item.Kind == ports.ItemModule && item.Name == name && item.Visibility != ports.Public
	})
}

// reexports reports whether `pub use` opens a Rust module or one above it.
func (s *surface) reexports(module string) bool {
	return slices.ContainsFunc(strings.Split(module, "/"), func(name string) bool {
		return s.importedWhole(name, func(imported ports.Import) bool { return imported.Exported })
	})
}
