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
	packageHeads   map[string][]string
	headers        map[string]string
	words          map[string]string
	samples        map[string][]string
	apart, foreign map[string]bool
	// packagesIn counts the Python packages directly in each folder.
	packagesIn   map[string]int
	phpClasses   int
	takesPlugins bool
	modules      *moduleGraph
}

func newSurface(code *corpus.Corpus, names *uses) *surface {
	s := &surface{
		code: code, uses: names, facades: map[group]bool{}, texts: map[string]string{}, takesPlugins: takesPlugins(code),
		unread: map[string][]string{}, packageHeads: map[string][]string{}, headers: map[string]string{}, apart: map[string]bool{}, foreign: map[string]bool{},
		words: map[string]string{}, samples: map[string][]string{}, packagesIn: map[string]int{},
	}
	for _, file := range code.Files {
		if file.Language == ports.LanguagePHP && !file.Test {
			s.phpClasses += len(file.Types)
		}
	}
	for _, file := range code.Tree.Files {
		if path.Base(file) == "__init__.py" {
			s.packagesIn[path.Dir(path.Dir(file))]++
		}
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
