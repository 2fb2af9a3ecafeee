package deadcode

import (
	"encoding/json"
	"path"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

const manyClasses = 30

func (s *surface) offersPHP(function declared) bool {
	file := function.file.Path
	switch {
	case function.Internal:
		return false
	case function.Published, s.isFacade(function), isServedRemotely(function):
		return true
	case s.inWordPressCore(file):
		// Core's bundled libraries have no tags, and core is a platform throughout.
		return function.Owner != "" || isDocumented(function)
	case s.takesPlugins && !inPluginFolder(file) && !strings.Contains(file, "wp-content/") && !s.inWordPressPackage(file):
		if function.Owner != "" || isDocumented(function) {
			return true
		}
	}
	manifest := s.nearest(file, "composer.json", "autoload.php", "Autoload.php")
	if manifest == "" {
		// With no application around them, many classes make a library, and so does a licence on one.
		return (s.phpClasses >= manyClasses || function.Owner != "" && strings.Contains(s.header(file), "licen")) && !s.inApplication(file)
	}
	if path.Base(manifest) != "composer.json" {
		// A library that a system's package manager installed has a loader and no manifest.
		return !s.isApplication(path.Dir(manifest))
	}
	var described struct{ Name, Type string }
	if json.Unmarshal([]byte(s.text(manifest)), &described) != nil {
		return true
	}
	if described.Type == "" {
		return described.Name != "" && !s.isApplication(path.Dir(manifest))
	}
	return !isOneOf(described.Type, "project wordpress-plugin wordpress-muplugin wordpress-theme")
}

// isApplication reports whether a folder is a plugin's, a theme's or a site's with its front page.
func (s *surface) isApplication(folder string) bool {
	front := s.code.File(path.Join(folder, "index.php"))
	return front != nil && len(front.Calls) > 0 || s.isWordPressPackage(folder)
}

// isServedRemotely reports a method in a file that hands a class to a SOAP or RPC server, which offers all of it.
func isServedRemotely(function declared) bool {
	return function.Owner != "" && function.file.Refers("setClass") && function.file.Refers(function.Owner)
}

func (s *surface) inWordPressCore(file string) bool {
	version := s.nearest(file, "wp-includes/version.php")
	return version != "" && !strings.Contains("/"+file, "/wp-content/")
}

// isWordPressPackage reports whether a folder is a plugin's or a theme's.
func (s *surface) isWordPressPackage(folder string) bool { return len(s.headsIn(folder)) > 0 }

func (s *surface) headsIn(folder string) []string {
	const readByWordPress = 8 << 10
	for _, file := range s.unread[folder] {
		text, _ := s.code.Text(file) // What cannot be read declares nothing.
		if containsAny(text[:min(len(text), readByWordPress)], "Plugin Name:", "Theme Name:") {
			s.packageHeads[folder] = append(s.packageHeads[folder], file)
		}
	}
	delete(s.unread, folder)
	return s.packageHeads[folder]
}

func (s *surface) inWordPressPackage(file string) bool { return liesIn(file, s.isWordPressPackage) }

func (s *surface) inApplication(file string) bool { return liesIn(file, s.isApplication) }

// liesIn reports whether a file's folder, or one above it, passes a test.
func liesIn(file string, test func(folder string) bool) bool {
	for folder := path.Dir(file); !test(folder); folder = path.Dir(folder) {
		if folder == "." {
			return false
		}
	}
	return true
}

func inPluginFolder(file string) bool {
	_, below, _ := strings.Cut("/"+file, "/plugins/")
	return strings.Contains(below, "/")
}

// takesPlugins reports whether a PHP application has plugins or the means to load
// them. Most of those that call its functions are installed later.
func takesPlugins(code *corpus.Corpus) bool {
	return slices.ContainsFunc(code.Files, func(file *corpus.File) bool {
		return file.Language == ports.LanguagePHP && !file.Test && (inPluginFolder(file.Path) || slices.ContainsFunc(file.Functions, loadsPlugins))
	})
}

func loadsPlugins(function ports.Function) bool {
	name := strings.ToLower(function.Owner + function.Name)
	return containsAny(name, "plugin", "module", "addon") && containsAny(name, "load", "hook")
}
