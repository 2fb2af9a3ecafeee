package version

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Constant is a PHP constant that holds a version.
type Constant struct {
	// File is relative to the component's folder.
	File, Name, Value string
}

// Untargeted finds the *VERSION constants that a bump would leave behind, in the
// PHP files at the top of a folder and in those that are targets.
func (r *Reader) Untargeted(dir string, sites Sites) []Constant {
	declaration := regexp.MustCompile(`(?:\bdefine\s*\(\s*['"](\w*VERSION)['"]\s*,|\bconst\s+(?:string\s+)?(\w*VERSION)\s*=)\s*['"](\d+\.\d+\.\d+[^'"\n]*)['"]`)
	var constants []Constant
	for _, file := range r.phpFiles(dir, sites) {
		full := fullPath(dir, file)
		content, _ := r.files.ReadFile(full, MaxFileSize) // what cannot be read declares nothing
		text := searchable(string(content))
		for _, match := range declaration.FindAllStringSubmatchIndex(text, -1) {
			// Only one of the two names took part; the other's offsets are -1.
			name := text[max(match[2], match[4]):max(match[3], match[5])]
			if start, end := match[6], match[7]; !sites.cover(full, start, end) {
				constants = append(constants, Constant{File: file, Name: name, Value: text[start:end]})
			}
		}
	}
	return constants
}

func (r *Reader) phpFiles(dir string, sites Sites) []string {
	var files []string
	entries, _ := r.files.ReadDir(dir) // the targets remain to be searched
	for _, entry := range entries {
		files = append(files, entry.Name())
	}
	for _, site := range sites {
		files = append(files, filepath.ToSlash(filepath.Clean(site.File)))
	}
	slices.Sort(files)
	return slices.DeleteFunc(slices.Compact(files), func(file string) bool { return !strings.HasSuffix(file, ".php") })
}

func (s Sites) cover(file string, start, end int) bool {
	return slices.ContainsFunc(s, func(site Site) bool {
		return site.FullPath == file && slices.ContainsFunc(site.spans, func(span [2]int) bool { return span[0] < end && start < span[1] })
	})
}
