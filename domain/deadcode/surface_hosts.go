package deadcode

import (
	"path"
	"slices"
	"strings"
)

// inBundledLibrary reports whether a PHP file has a library's header: a @license, and
// a @package that names one of its folders or has a @category, as in PEAR.
func (s *surface) inBundledLibrary(file string) bool {
	known, asked := s.bundled[file]
	if asked {
		return known
	}
	text, _ := s.code.Text(file) // A file that cannot be read has no header.
	header, _, _ := strings.Cut(text, "*/")
	_, tagged, _ := strings.Cut(header, "@package")
	if words := strings.Fields(tagged); len(words) > 0 && strings.Contains(header, "@license") {
		inOwnFolder := strings.Contains(strings.ToLower("/"+file), "/"+strings.ToLower(words[0])+"/")
		known = (inOwnFolder || strings.Contains(header, "@category")) && !s.inWordPressPackage(file)
	}
	s.bundled[file] = known
	return known
}

// inLicensedFolder reports whether a file lies in a folder of libraries, below a licence of its own.
func (s *surface) inLicensedFolder(file string) bool {
	folder := path.Dir(s.nearest(file, "LICENSE", "LICENSE.txt", "LICENSE.md", "license.txt", "COPYING", "COPYING.txt", "COPYING.lib", "COPYING.LESSER"))
	return slices.ContainsFunc(strings.Split(path.Dir(folder), "/"), func(name string) bool {
		return isOneOf(strings.ToLower(name), "lib libs library libraries include includes inc third-party third_party 3rdparty external")
	}) && !s.isWordPressPackage(folder)
}

// isLicensedScript reports whether a script opens with a copyright and a licence, as one made for others' pages does.
func (s *surface) isLicensedScript(file string) bool {
	header, _, closed := strings.Cut(s.text(file), "*/")
	header = strings.ToLower(header)
	return closed && strings.HasPrefix(header, "/*") && strings.Contains(header, "copyright") && strings.Contains(header, "licen")
}

// servesPlugins reports whether a function is documented, and belongs to an application
// that has plugins. Most of those that call it are installed later.
func (s *surface) servesPlugins(function declared) bool {
	file := function.file.Path
	if function.DocStart == 0 || function.DocStart >= function.Lines.Start {
		return false
	}
	if s.pluginFolders == nil {
		s.pluginFolders = s.findPluginFolders()
	}
	inPlugin := slices.ContainsFunc(s.pluginFolders, func(folder string) bool { return strings.HasPrefix("/"+file, folder) })
	return len(s.pluginFolders) > 0 && !inPlugin && !s.inWordPressPackage(file)
}

// findPluginFolders gives, between slashes, each folder named plugins in which several folders hold PHP.
func (s *surface) findPluginFolders() []string {
	const several, name = 3, "/plugins/"
	folders, plugins := []string{}, map[string][]string{}
	for _, file := range s.code.Files {
		parent, below, _ := strings.Cut("/"+file.Path, name)
		plugin, _, nested := strings.Cut(below, "/")
		if !nested || path.Ext(below) != ".php" || slices.Contains(plugins[parent], plugin) {
			continue
		}
		if plugins[parent] = append(plugins[parent], plugin); len(plugins[parent]) == several {
			folders = append(folders, parent+name)
		}
	}
	return folders
}

func (s *surface) inWordPressPackage(file string) bool {
	for folder := path.Dir(file); !s.isWordPressPackage(folder); folder = path.Dir(folder) {
		if folder == "." {
			return false
		}
	}
	return true
}
