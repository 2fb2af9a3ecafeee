package corpus

import (
	"context"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

// Earlier gives a corpus as it was before some files changed. Contents holds what
// each of those held, or nil for one that did not exist. Only they are read again.
func (l *Loader) Earlier(ctx context.Context, now *Corpus, contents map[string][]byte) (*Corpus, error) {
	changed := func(file string) bool { _, ok := contents[file]; return ok }
	existed := slices.DeleteFunc(slices.Sorted(maps.Keys(contents)), func(file string) bool { return contents[file] == nil })
	tree := sourcetree.Tree{Root: now.Tree.Root}
	tree.Files = distinct(append(slices.DeleteFunc(slices.Clone(now.Tree.Files), changed), existed...))
	for _, file := range tree.Files {
		for dir := path.Dir(file); dir != "."; dir = path.Dir(dir) {
			tree.Folders = append(tree.Folders, dir)
		}
	}
	tree.Folders = distinct(tree.Folders)
	then, _, err := l.read(ctx, tree, existed, earlierFiles{now.Reader, tree, contents}, &cache{})
	if err != nil {
		return nil, err
	}
	merge := func(reread, kept []*File) []*File {
		files := slices.Concat(reread, slices.DeleteFunc(slices.Clone(kept), func(file *File) bool { return changed(file.Path) }))
		slices.SortFunc(files, func(a, b *File) int { return strings.Compare(a.Path, b.Path) })
		return files
	}
	then.Files, then.Background = merge(then.Files, now.Files), merge(then.Background, now.Background)
	then.Skipped = append(then.Skipped, slices.DeleteFunc(slices.Clone(now.Skipped), func(left Skipped) bool { return changed(left.File) })...)
	slices.SortFunc(then.Skipped, func(a, b Skipped) int { return strings.Compare(a.File, b.File) })
	return then, nil
}

// earlierFiles lays earlier contents over the disk, for ReadFile, Stat and Lstat.
type earlierFiles struct {
	ports.FileReader

	tree     sourcetree.Tree
	contents map[string][]byte
}

func (e earlierFiles) relative(file string) string {
	relative, _ := filepath.Rel(e.tree.Root, file) // A path with no relative form matches nothing.
	return filepath.ToSlash(relative)
}

// ReadFile implements ports.FileReader.
func (e earlierFiles) ReadFile(file string, limit int64) ([]byte, error) {
	switch content, changed := e.contents[e.relative(file)]; {
	case !changed:
		return e.FileReader.ReadFile(file, limit)
	case content == nil:
		return nil, fs.ErrNotExist
	case int64(len(content)) > limit:
		return nil, ports.ErrTooLarge
	default:
		return content, nil
	}
}

// Stat implements ports.FileReader.
func (e earlierFiles) Stat(file string) (fs.FileInfo, error) {
	return e.describe(file, e.FileReader.Stat)
}

// Lstat implements ports.FileReader.
func (e earlierFiles) Lstat(file string) (fs.FileInfo, error) {
	return e.describe(file, e.FileReader.Lstat)
}

func (e earlierFiles) describe(file string, onDisk func(string) (fs.FileInfo, error)) (fs.FileInfo, error) {
	if _, found := slices.BinarySearch(e.tree.Folders, e.relative(file)); found {
		return earlierInfo{name: filepath.Base(file), mode: fs.ModeDir}, nil
	}
	switch content, changed := e.contents[e.relative(file)]; {
	case !changed:
		return onDisk(file)
	case content == nil:
		return nil, fs.ErrNotExist
	default:
		return earlierInfo{name: filepath.Base(file), size: len(content)}, nil
	}
}

type earlierInfo struct {
	name string
	size int
	mode fs.FileMode
}

func (i earlierInfo) Name() string      { return i.name }
func (i earlierInfo) Size() int64       { return int64(i.size) }
func (i earlierInfo) Mode() fs.FileMode { return i.mode }
func (earlierInfo) ModTime() time.Time  { return time.Time{} }
func (i earlierInfo) IsDir() bool       { return i.mode.IsDir() }
func (earlierInfo) Sys() any            { return nil }
