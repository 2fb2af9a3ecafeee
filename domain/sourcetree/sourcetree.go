// Package sourcetree lists the files of a code base that are its own: not
// dependencies, build output, links or what git ignores.
package sourcetree

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"homeboy/domain/fault"
	"homeboy/domain/fspath"
	"homeboy/ports"
)

// Walker lists source trees.
type Walker struct {
	Files ports.FileReader
	Git   ports.GitIgnores
}

// Tree is what a walk found. Paths are sorted, use slashes, and are relative to Root.
type Tree struct {
	Root string
	// Files holds regular files only.
	Files   []string
	Folders []string
	// Unreadable holds the folders whose content is missing from the lists.
	Unreadable []Unreadable
}

// Unreadable is a folder that could not be listed.
type Unreadable struct {
	Path string
	Err  error
}

// Abs gives the place on disk of a path in the tree.
func (t Tree) Abs(file string) string { return filepath.Join(t.Root, filepath.FromSlash(file)) }

// Has reports whether the walk found a file.
func (t Tree) Has(file string) bool {
	_, found := slices.BinarySearch(t.Files, file)
	return found
}

// Walk lists what lies under root, which is absolute. Links are never followed.
func (w *Walker) Walk(ctx context.Context, root string, rules Rules) (Tree, error) {
	if err := rules.check(); err != nil {
		return Tree{}, err
	}
	entries, err := w.Files.ReadDir(root)
	if err != nil {
		return Tree{}, fault.IO("list "+root, err)
	}
	state := walk{Walker: w, rules: rules, tree: Tree{Root: root}, ignored: map[string]bool{}}
	if err := state.folder(ctx, ".", entries, w.belowRepository(root)); err != nil {
		return Tree{}, err
	}
	slices.Sort(state.tree.Files)
	slices.Sort(state.tree.Folders)
	return state.tree, nil
}

// belowRepository spares a tree that is in no repository from needing git at all.
func (w *Walker) belowRepository(dir string) bool {
	dir = fspath.Real(w.Files, dir)
	for parent := filepath.Dir(dir); parent != dir; dir, parent = parent, filepath.Dir(parent) {
		if _, err := w.Files.Lstat(filepath.Join(parent, ".git")); err == nil {
			return true
		}
	}
	return false
}

type walk struct {
	*Walker
	rules   Rules
	tree    Tree
	ignored map[string]bool
}

func (w *walk) folder(ctx context.Context, dir string, entries []fs.DirEntry, askGit bool) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if askGit || slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == ".git" }) {
		if err := w.learnIgnored(ctx, dir); err != nil {
			return err
		}
	}
	for _, entry := range entries {
		file := path.Join(dir, entry.Name())
		switch {
		case w.ignored[file] || w.rules.skips(file, entry.IsDir()):
		case entry.Type().IsRegular():
			w.tree.Files = append(w.tree.Files, file)
		case entry.IsDir():
			if err := w.enter(ctx, file); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *walk) enter(ctx context.Context, dir string) error {
	w.tree.Folders = append(w.tree.Folders, dir)
	entries, err := w.Files.ReadDir(w.tree.Abs(dir))
	if err != nil {
		w.tree.Unreadable = append(w.tree.Unreadable, Unreadable{Path: dir, Err: err})
	}
	return w.folder(ctx, dir, entries, false)
}

func (w *walk) learnIgnored(ctx context.Context, dir string) error {
	paths, err := w.Git.IgnoredPaths(ctx, w.tree.Abs(dir))
	if errors.Is(err, ports.ErrNotRepository) {
		return nil
	}
	for _, ignored := range paths {
		w.ignored[path.Join(dir, ignored)] = true
	}
	return err
}
