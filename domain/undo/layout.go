package undo

import (
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/ports"
)

// layout tells what is in a tree, by exact names even where the filesystem
// ignores case, and never through a link. It reads each folder once.
type layout struct {
	files    ports.FileReader
	root     string
	listings map[string][]fs.DirEntry
}

func newLayout(files ports.FileReader, root string) *layout {
	return &layout{files: files, root: root, listings: map[string][]fs.DirEntry{}}
}

// entry returns nil if nothing is at a path.
func (l *layout) entry(file string) (fs.DirEntry, error) {
	dir, base := path.Dir(file), path.Base(file)
	if dir != "." {
		if parent, err := l.entry(dir); err != nil || parent == nil || !parent.IsDir() {
			return nil, err
		}
	}
	listing, known := l.listings[dir]
	if !known {
		var err error
		if listing, err = l.files.ReadDir(l.at(dir)); err != nil {
			return nil, err
		}
		l.listings[dir] = listing
	}
	index, found := slices.BinarySearchFunc(listing, base, func(entry fs.DirEntry, base string) int { return strings.Compare(entry.Name(), base) })
	if !found {
		return nil, nil
	}
	return listing[index], nil
}

// obstacle returns the parent of a path that is a file or a link, if one is.
func (l *layout) obstacle(file string) (string, error) {
	for _, dir := range parents(file) {
		entry, err := l.entry(dir)
		if err != nil || entry == nil {
			return "", err
		}
		if !entry.IsDir() {
			return dir, nil
		}
	}
	return "", nil
}

func (l *layout) at(file string) string { return filepath.Join(l.root, filepath.FromSlash(file)) }

// parents lists the folders above a path, outermost first.
func parents(file string) []string {
	var dirs []string
	for index := range len(file) {
		if file[index] == '/' {
			dirs = append(dirs, file[:index])
		}
	}
	return dirs
}

func isLocal(file string) bool {
	return file != "." && path.Clean(file) == file && filepath.IsLocal(filepath.FromSlash(file))
}

func modeOf(entry fs.DirEntry) (fs.FileMode, error) {
	info, err := entry.Info()
	if err != nil {
		return 0, err
	}
	return info.Mode() & (fs.ModePerm | fs.ModeSetuid | fs.ModeSetgid | fs.ModeSticky), nil
}
