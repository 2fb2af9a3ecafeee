package repository

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/version"
	"homeboy/ports"
)

// requireResolved comes before the staging, after which git takes any conflict for resolved.
func (s *Service) requireResolved(ctx context.Context, dir string, selected ports.GitPaths, staging bool) error {
	inspector, able := s.Actions.(ports.GitInspector)
	if !able {
		return nil
	}
	names, err := inspector.Unresolved(ctx, dir, selected, staging)
	if len(names) > 0 {
		return fault.Invalid("working_tree", "there are unresolved conflicts in %s", strings.Join(names, ", ")).
			Hint("Resolve them, and mark each file with `git add` or `git rm`. If the conflict markers are meant, commit with git itself.")
	}
	if _, refused := errors.AsType[*ports.GitError](err); refused || errors.Is(err, ports.ErrNotRepository) {
		return nil // the same folder and paths fail the commit, with git's own words and status
	}
	return err
}

// requireCommitted keeps a version's tag off a commit that holds another version.
func (s *Service) requireCommitted(ctx context.Context, of component.Component, dir string, sites version.Sites) error {
	inspector, able := s.Actions.(ports.GitInspector)
	target, err := s.Versions.Primary(of)
	if !able || err != nil {
		return err
	}
	name, _ := filepath.Rel(dir, sites[0].FullPath)                              // both are absolute
	content, _ := inspector.CheckedOut(ctx, dir, "HEAD", filepath.ToSlash(name)) // a file that is not there holds no other version
	if committed := target.Find(string(content)); committed != "" && committed != sites.Version() {
		return fault.Invalid("name", "%s says %s, but the last commit still has %s", sites[0].File, sites.Version(), committed).
			Hint("Commit it first, or name the tag: homeboy git tag %s NAME", of.ID)
	}
	return nil
}
