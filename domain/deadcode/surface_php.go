package deadcode

import (
	"encoding/json"
	"path"
	"strings"

	"homeboy/ports"
)

func (s *surface) offersPHP(function declared) bool {
	file := function.file.Path
	switch {
	case s.inLicensedFolder(file):
		return true
	case function.Internal:
		return false
	case function.Published, s.isFacade(function), s.inBundledLibrary(file), s.servesPlugins(function), isServedRemotely(function):
		return true
	case s.inWordPressCore(file):
		// Core's bundled libraries have no tags, and core is a platform throughout.
		return function.Owner != "" || function.DocStart < function.Lines.Start
	}
	manifest := s.nearest(file, "composer.json", "autoload.php", "Autoload.php")
	if path.Base(manifest) != "composer.json" {
		// A library that a system's package manager installed has a loader and no manifest.
		return manifest != "" && !s.isWordPressPackage(path.Dir(manifest))
	}
	var described struct{ Name, Type string }
	if json.Unmarshal([]byte(s.text(manifest)), &described) != nil {
		return true
	}
	if described.Type == "" {
		return described.Name != "" && !s.isWordPressPackage(path.Dir(manifest))
	}
	return !isOneOf(described.Type, "project wordpress-plugin wordpress-muplugin wordpress-theme")
}

// isServedRemotely reports a method in a file that hands a class to a SOAP or RPC server, which offers all of it.
func isServedRemotely(function declared) bool {
	return function.Owner != "" && function.file.Refers("setClass") && function.file.Refers(function.Owner)
}

// isFacade reports whether a function is one of a PHP file's many global functions
// that mostly have no caller here, as template tags and wrappers for old callers are.
// A file of which nothing at all is used is dead.
func (s *surface) isFacade(function declared) bool {
	const many = 8
	file := function.file
	if file.Language != ports.LanguagePHP || function.Owner != "" {
		return false
	}
	facade, asked := s.facades[file]
	if !asked {
		uncalled := 0
		for i := range file.Functions {
			if sibling := (declared{&file.Functions[i], file}); sibling.Owner == "" && !s.uses.anywhere(sibling) {
				uncalled++
			}
		}
		facade = uncalled >= many && 2*uncalled > len(file.Functions) && uncalled < len(file.Functions)
		s.facades[file] = facade
	}
	return facade
}

func (s *surface) inWordPressCore(file string) bool {
	version := s.nearest(file, "wp-includes/version.php")
	return version != "" && !strings.Contains("/"+file, "/wp-content/")
}

// isWordPressPackage reports whether a folder is a plugin's or a theme's.
func (s *surface) isWordPressPackage(folder string) bool {
	known, asked := s.wordPress[folder]
	if asked {
		return known
	}
	for _, file := range s.code.Tree.Files {
		if path.Dir(file) == folder && (path.Ext(file) == ".php" || path.Base(file) == "style.css") {
			text := s.text(file)
			known = known || strings.Contains(text, "Plugin Name:") || strings.Contains(text, "Theme Name:")
		}
	}
	s.wordPress[folder] = known
	return known
}
