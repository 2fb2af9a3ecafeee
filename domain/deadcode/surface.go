package deadcode

import (
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

// surface knows what a code base offers to others, which needs no caller of its own.
type surface struct {
	code    *corpus.Corpus
	uses    *uses
	facades map[group]bool
	// texts keeps the manifests that were read.
	texts map[string]string
	// unread holds, by folder, the files that may do so and are yet to be read.
	unread map[string][]string
	// packageHeads holds, by folder, the files that declare a plugin or a theme.
	packageHeads map[string][]string
	headers      map[string]string
	words        map[string]string
	samples      map[string][]string
	owned        map[string]bool
	takesPlugins bool
	modules      *moduleGraph
}

func newSurface(code *corpus.Corpus, names *uses) *surface {
	s := &surface{
		code: code, uses: names, facades: map[group]bool{}, texts: map[string]string{}, takesPlugins: takesPlugins(code),
		unread: map[string][]string{}, packageHeads: map[string][]string{}, headers: map[string]string{}, owned: map[string]bool{},
		words: map[string]string{}, samples: map[string][]string{},
	}
	for _, file := range code.Tree.Files {
		if path.Ext(file) == ".php" || path.Base(file) == "style.css" {
			s.unread[path.Dir(file)] = append(s.unread[path.Dir(file)], file)
		}
	}
	return s
}

func (s *surface) offers(function declared) bool {
	switch function.file.Language {
	case ports.LanguagePHP:
		return s.offersPHP(function)
	case ports.LanguageGo:
		return function.file.Namespace != "main" && !strings.Contains("/"+function.file.Path, "/internal/")
	case ports.LanguageRust:
		return s.offersRust(function)
	case ports.LanguageJavaScript, ports.LanguageTypeScript:
		return s.offersJavaScript(function)
	case ports.LanguagePython:
		return s.offersPython(function)
	default:
		// In Swift, the only reason to be public is another module.
		return true
	}
}

// nearest finds a file of one of some names in a file's folder or the closest above it.
func (s *surface) nearest(file string, names ...string) (found string) {
	for folder := path.Dir(file); ; folder = path.Dir(folder) {
		for _, name := range names {
			if candidate := path.Join(folder, name); s.code.Tree.Has(candidate) {
				return candidate
			}
		}
		if folder == "." {
			return ""
		}
	}
}

// text is empty for a manifest that cannot be read, which then counts as a library's.
func (s *surface) text(file string) string {
	text, known := s.texts[file]
	if !known {
		text, _ = s.code.Text(file)
		s.texts[file] = text
	}
	return text
}

// offersPython takes any package or distribution for a library, and loose scripts for a program.
func (s *surface) offersPython(function declared) bool {
	file := function.file.Path
	if s.nearest(file, "__init__.py", "pyproject.toml", "setup.py", "setup.cfg") == "" {
		// A lone module that lists its exports is a library too.
		return function.Owner != "" && function.file.Refers("__all__")
	}
	module := strings.TrimSuffix(path.Base(file), ".py")
	if function.Owner != "" || !strings.HasPrefix(module, "_") || module == "__init__" {
		return true
	}
	return s.importedWhole(module, func(ports.Import) bool { return true })
}

// importedWhole reports whether some file takes every name of a module by a wildcard.
func (s *surface) importedWhole(module string, counts func(ports.Import) bool) bool {
	return slices.ContainsFunc(s.graph().wildcards[module], counts)
}

func (s *surface) graph() *moduleGraph {
	if s.modules == nil {
		s.modules = newModuleGraph(s.code)
	}
	return s.modules
}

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
