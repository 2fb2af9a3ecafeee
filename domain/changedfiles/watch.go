package changedfiles

import (
	"context"
	"crypto/sha256"
	"io"
	"maps"
	"path"
	"path/filepath"
	"slices"

	"homeboy/domain/fault"
)

// Watch remembers a folder's content, to tell later what a program rewrote.
type Watch struct {
	finder *Finder
	dir    string
	// walks is set where git cannot narrow the files down to the uncommitted ones.
	walks  bool
	before map[string]string
}

// Watch starts to watch a folder, which need not be under git.
func (f *Finder) Watch(ctx context.Context, dir string) (*Watch, error) {
	watch := &Watch{finder: f, dir: dir, before: map[string]string{}}
	paths, err := f.Uncommitted(ctx, dir)
	if err != nil && ctx.Err() == nil {
		watch.walks = true
		paths, err = watch.walk(".")
	}
	for _, path := range paths {
		watch.before[path] = watch.digest(path)
	}
	return watch, err
}

// Modified lists the files that have been written, made or deleted since the watch began.
func (w *Watch) Modified(ctx context.Context) (paths []string, err error) {
	if w.walks {
		paths, err = w.walk(".")
	} else {
		paths, err = w.finder.Uncommitted(ctx, w.dir)
	}
	if err != nil {
		return nil, err
	}
	paths = slices.AppendSeq(paths, maps.Keys(w.before))
	slices.Sort(paths)
	return slices.DeleteFunc(slices.Compact(paths), func(path string) bool {
		before, known := w.before[path]
		return known && before == w.digest(path)
	}), nil
}

// digest is empty for whatever is not a readable file.
func (w *Watch) digest(path string) string {
	if !w.finder.isFile(w.dir, path) {
		return ""
	}
	file, err := w.finder.Files.Open(filepath.Join(w.dir, path))
	if err != nil {
		return ""
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return string(hash.Sum(nil))
}

// walk leaves out the folders of dependencies, which are large and not the component's own.
func (w *Watch) walk(folder string) ([]string, error) {
	entries, err := w.finder.Files.ReadDir(filepath.Join(w.dir, folder))
	if err != nil {
		return nil, fault.IO("list "+filepath.Join(w.dir, folder), err)
	}
	var paths []string
	for _, entry := range entries {
		switch name := entry.Name(); {
		case !entry.IsDir():
			paths = append(paths, path.Join(folder, name))
		case !slices.Contains([]string{".git", ".hg", ".svn", "node_modules", "target", "vendor"}, name):
			below, err := w.walk(path.Join(folder, name))
			if err != nil {
				return nil, err
			}
			paths = append(paths, below...)
		}
	}
	return paths, nil
}
