package audit

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"runtime"
	"slices"

	"homeboy/domain/convention"
	"homeboy/domain/corpus"
	"homeboy/domain/parallel"
	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

// change is what has happened since a revision.
type change struct {
	// base is the merge base, or the revision itself if there is none.
	base  string
	files []string
	// scope holds the files and folders that findings may be about.
	scope  map[string]bool
	before *corpus.Corpus
}

func (c *change) covers(file string) bool { return c == nil || c.scope[file] }

func (r *run) findChange(ctx context.Context) (*change, error) {
	root := r.subject.root
	committed, err := r.Changes.Since(ctx, root, r.ChangedSince)
	base := r.ChangedSince
	switch {
	case errors.Is(err, ports.ErrNoMergeBase):
		committed, err = r.Changes.Git.Committed(ctx, root, base)
	case err == nil:
		base, err = r.Changes.Git.MergeBase(ctx, root, base)
	}
	if err != nil {
		return nil, err
	}
	uncommitted, err := r.Changes.Uncommitted(ctx, root)
	files := slices.Compact(slices.Sorted(slices.Values(append(committed, uncommitted...))))
	return &change{base: base, files: files, scope: withFolders(files)}, err
}

// withFolders adds each file's own folder, which a finding may be about too.
func withFolders(files []string) map[string]bool {
	paths := map[string]bool{}
	for _, file := range files {
		paths[file], paths[path.Dir(file)] = true, true
	}
	return paths
}

// widenScope adds the files that use what the change removed.
func (r *run) widenScope(ctx context.Context, now *corpus.Corpus) error {
	contents, err := r.contentsAt(ctx, r.change.base, r.change.files)
	if err != nil {
		return err
	}
	if r.change.before, err = r.Loader.Earlier(ctx, now, contents); err != nil {
		return err
	}
	removed := map[string]bool{}
	for file := range contents {
		kept := offered(now.File(file))
		for name := range offered(r.change.before.File(file)) {
			if !kept[name] {
				removed[name] = true
			}
		}
	}
	for _, file := range now.Files {
		if len(removed) > 0 && usesAny(file, removed) {
			r.change.scope[file.Path] = true
		}
	}
	return nil
}

func (r *run) contentsAt(ctx context.Context, revision string, files []string) (map[string][]byte, error) {
	type version struct {
		content []byte
		err     error
	}
	files = keep(files, sourcetree.ForAudit(r.subject.Scopes).Admits)
	contents := map[string][]byte{}
	for i, then := range parallel.Map(files, runtime.GOMAXPROCS(0), func(file string) version {
		content, err := r.Git.FileAt(ctx, r.subject.root, revision, file)
		return version{content, err}
	}) {
		switch {
		case errors.Is(then.err, fs.ErrNotExist):
			contents[files[i]] = nil
		case then.err != nil:
			return nil, then.err
		default:
			contents[files[i]] = append([]byte{}, then.content...) // An empty file is not an absent one.
		}
	}
	return contents, nil
}

// offered gives the exports, types and hooks of a file, which may be nil.
func offered(file *corpus.File) map[string]bool {
	if file == nil {
		return nil
	}
	names := map[string]bool{}
	for _, function := range file.Functions {
		if function.Exported {
			names[function.Name] = true
		}
	}
	for _, item := range file.Items {
		if file.Parsed && item.Visibility == ports.Public && item.Kind != ports.ItemImpl {
			names[item.Name] = true
		}
	}
	for _, declared := range file.Types {
		if declared.Kind != ports.ItemImpl {
			names[declared.Name] = true
		}
	}
	for _, hook := range file.Hooks {
		names[hook.Name] = true
	}
	delete(names, "")
	return names
}

func usesAny(file *corpus.File, names map[string]bool) bool {
	used := slices.Concat(file.References, file.HookCallbacks)
	for _, registration := range file.Registrations {
		used = append(used, registration.Name)
	}
	for _, declared := range file.Types {
		for _, parent := range append([]string{declared.Extends}, declared.Implements...) {
			used = append(used, convention.ImportedNames(ports.Import{Path: parent})...)
		}
	}
	for _, imported := range file.Imports {
		used = append(used, convention.ImportedNames(imported)...)
	}
	return slices.ContainsFunc(used, func(name string) bool { return names[name] })
}
