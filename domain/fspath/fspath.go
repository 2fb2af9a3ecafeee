// Package fspath tells where a local path really is, and whether a folder holds it.
package fspath

import "path/filepath"

// Resolver follows every link in a path.
type Resolver interface {
	RealPath(path string) (string, error)
}

// Real gives a path without its links, or as it is if they cannot be followed.
func Real(files Resolver, path string) string {
	if resolved, err := files.RealPath(path); err == nil {
		return resolved
	}
	return path
}

// Within gives the way from a folder to a path, with slashes, if the path is
// that folder or lies inside it. It goes by the names alone, and follows no link.
func Within(dir, path string) (string, bool) {
	relative, err := filepath.Rel(dir, path)
	return filepath.ToSlash(relative), err == nil && filepath.IsLocal(relative)
}

// Holds reports whether a path is the folder or lies inside it, as Within does.
func Holds(dir, path string) bool {
	_, inside := Within(dir, path)
	return inside
}
