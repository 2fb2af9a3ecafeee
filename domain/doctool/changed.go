package doctool

import (
	"context"
	"errors"
	"slices"

	"homeboy/domain/changes"
	"homeboy/ports"
)

// changed lists the files that are staged, unstaged or committed since the last release, which ref names.
func (s *Service) changed(ctx context.Context, of subject) (ref string, files []string, err error) {
	status, err := s.Git.Status(ctx, of.root)
	if errors.Is(err, ports.ErrNotRepository) {
		s.Reporter.Warn("could not tell which docs are a priority: " + of.root + " is not in a git repository")
		return "", []string{}, nil
	}
	files = append(append([]string{}, status.Staged...), status.Unstaged...)
	if err == nil && status.Head != "" {
		var commits []ports.GitCommit
		ref, commits, err = s.sinceRelease(ctx, of)
		for _, commit := range commits {
			files = append(files, commit.Files...)
		}
	}
	slices.Sort(files)
	return ref, slices.Compact(files), err
}

func (s *Service) sinceRelease(ctx context.Context, of subject) (ref string, commits []ports.GitCommit, err error) {
	checkout := changes.Checkout{
		Git: s.Git, Dir: of.root, ID: of.ID, TagFormat: changes.TagFormat(of.Component), Version: s.Versions.Sites(of.root, of.Component).Version(),
	}
	baseline, err := checkout.Baseline(ctx)
	switch {
	case err != nil:
		return "", nil, err
	case baseline.Ref == "":
		s.Reporter.Warn("no version tag or release commit was found, so only uncommitted changes make a doc a priority")
		return "", nil, nil
	case baseline.Warning != "":
		s.Reporter.Warn(baseline.Warning)
	}
	commits, err = checkout.Since(ctx, baseline)
	return baseline.Ref, commits, err
}
