// Package doctool keeps a component's docs in step with its code: it audits
// them, maps the code's types, and writes pages.
package doctool

import (
	"cmp"
	"context"
	"path/filepath"

	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/corpus"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/sourcetree"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Service holds the use cases of the docs commands.
type Service struct {
	Catalog     *catalog.Catalog
	Extensions  *extension.Registry
	Versions    *version.Reader
	Walker      *sourcetree.Walker
	Loader      *corpus.Loader
	Files       ports.Files
	Git         ports.Git
	Workstation ports.Workstation
	Reporter    ports.Reporter
}

// subject is a component and its folder.
type subject struct {
	component.Component
	root string
}

// folderFirst reads a target as audit does: a folder if there is one, else an id.
func (s *Service) folderFirst(ctx context.Context, target string) (subject, error) {
	root := s.Workstation.Abs(target)
	if target == "" || !s.isFolder(root) {
		return s.registered(ctx, target)
	}
	found, err := s.Catalog.ComponentAt(ctx, "", root)
	if fault.Is(err, fault.MissingArgument) {
		err = nil // No component lives there, so the defaults apply.
	}
	found.ID = filepath.Base(root)
	return subject{found, root}, err
}

// idFirst takes a folder only when no component has that id.
func (s *Service) idFirst(ctx context.Context, target string) (subject, error) {
	found, err := s.registered(ctx, target)
	switch {
	case !fault.Is(err, fault.ConfigNotFound):
		return found, err
	case s.isFolder(s.Workstation.Abs(target)):
		return s.folderFirst(ctx, target)
	case target == filepath.Base(s.Workstation.WorkDir): // What an audit of "." calls it.
		return s.folderFirst(ctx, ".")
	}
	return found, err
}

func (s *Service) registered(ctx context.Context, ref string) (subject, error) {
	found, err := s.Catalog.Component(ctx, ref)
	if err != nil {
		return subject{}, err
	}
	root, err := s.Catalog.LocalDir(ctx, found)
	return subject{found, root}, err
}

func (s *Service) isFolder(path string) bool {
	info, err := s.Files.Stat(path)
	return err == nil && info.IsDir()
}

// docsFolders has at least one entry.
func (of subject) docsFolders() []string {
	if len(of.DocsDirs) > 0 {
		return of.DocsDirs
	}
	return []string{cmp.Or(of.DocsDir, "docs")}
}

func (of subject) abs(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(of.root, path)
}

// load fingerprints the code, and warns of the files that it could not.
func (s *Service) load(ctx context.Context, of subject, rules sourcetree.Rules) (*corpus.Corpus, error) {
	code, err := s.Loader.Load(ctx, of.root, rules)
	if err != nil {
		return nil, err
	}
	for _, skipped := range code.Skipped {
		if skipped.Failed {
			s.warnSkipped(skipped)
		}
	}
	return code, nil
}

// walk lists a tree, and warns of the folders that it could not.
func (s *Service) walk(ctx context.Context, root string, rules sourcetree.Rules) (sourcetree.Tree, error) {
	tree, err := s.Walker.Walk(ctx, root, rules)
	for _, folder := range tree.Unreadable {
		s.warnSkipped(corpus.Failure(tree.Abs(folder.Path), folder.Err))
	}
	return tree, err
}

func (s *Service) warnSkipped(skipped corpus.Skipped) {
	s.Reporter.Warn(skipped.File + " was skipped: " + skipped.Reason)
}
