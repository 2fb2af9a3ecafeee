// Package diagnose tells what components need next, and what is wrong with their
// config. It changes nothing and fetches nothing.
package diagnose

import (
	"context"
	"path/filepath"
	"slices"

	"homeboy/domain/build"
	"homeboy/domain/catalog"
	"homeboy/domain/catalog/workspace"
	"homeboy/domain/changelog"
	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/fspath"
	"homeboy/domain/installer"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Service holds what diagnoses need.
type Service struct {
	Catalog    *catalog.Catalog
	Builder    *build.Builder
	Changelogs changelog.Finder
	Extensions *extension.Registry
	Installer  installer.Service
	Versions   *version.Reader
	Files      ports.FileReader
	Git        ports.Git
	GitChanges ports.GitChanges
	GitFiles   ports.GitFiles
	Reporter   ports.Reporter
	Station    ports.Workstation
	Workspace  *workspace.Store
}

// subject is a component, and where it lies in relation to the working folder.
type subject struct {
	component.Component

	// dir is empty if dirErr says that there is no such folder.
	dir    string
	dirErr error
	// holds is true if the working folder is dir or inside it, and below if dir is further down.
	holds, below bool
}

// scope is the components that a report covers.
type scope struct {
	subjects []subject
	// everything is true unless the working folder has narrowed them.
	everything bool
}

// scope covers the components around the working folder, or all if there are none.
func (s *Service) scope(ctx context.Context, all bool) (scope, error) {
	components, err := s.Catalog.Components(ctx)
	subjects := make([]subject, len(components))
	here := fspath.Real(s.Files, s.Station.WorkDir)
	for i, one := range components {
		next := subject{Component: one}
		if next.dir, next.dirErr = s.Catalog.LocalDir(ctx, one); next.dirErr == nil {
			dir := fspath.Real(s.Files, next.dir)
			next.holds = fspath.Holds(dir, here)
			under := fspath.Holds(here, dir)
			next.below = under && !next.holds
		} else if stored := s.Station.ExpandHome(one.LocalPath); filepath.IsAbs(stored) {
			// A folder that has gone missing is still worth a word where it should be.
			next.below = fspath.Holds(s.Station.WorkDir, stored)
		}
		subjects[i] = next
	}
	near := slices.DeleteFunc(slices.Clone(subjects), func(one subject) bool { return !one.holds && !one.below })
	if all || len(near) == 0 {
		return scope{subjects, true}, err
	}
	return scope{near, false}, err
}

func (s *Service) isFile(path string) bool {
	info, err := s.Files.Stat(path)
	return err == nil && !info.IsDir()
}
