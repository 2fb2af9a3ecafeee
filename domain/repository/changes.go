package repository

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"homeboy/domain/changes"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Changes is what has happened in a component since its last release.
type Changes struct {
	ComponentID     string           `json:"component_id"`
	Path            string           `json:"path"`
	Success         bool             `json:"success"`
	LatestTag       jsondoc.Nullable `json:"latest_tag"`
	BaselineSource  changes.Source   `json:"baseline_source"`
	BaselineRef     string           `json:"baseline_ref,omitempty"`
	Commits         []changes.Commit `json:"commits"`
	Uncommitted     Uncommitted      `json:"uncommitted"`
	UncommittedDiff *string          `json:"uncommitted_diff,omitempty"`
	Diff            *string          `json:"diff,omitempty"`
	Warning         string           `json:"warning,omitempty"`
	Changelog       *Pending         `json:"changelog,omitempty"`
}

// Uncommitted lists files relative to the component's folder.
type Uncommitted struct {
	HasChanges bool     `json:"has_changes"`
	Staged     []string `json:"staged"`
	Unstaged   []string `json:"unstaged"`
	Untracked  []string `json:"untracked"`
}

// Pending tells what a changelog holds for the next release.
type Pending struct {
	UnreleasedEntries int    `json:"unreleased_entries"`
	Path              string `json:"path"`
	Hint              string `json:"hint,omitempty"`
}

func (s *Service) changesOf(ctx context.Context, of component.Component, request ChangesRequest) (Changes, error) {
	dir, err := s.Catalog.LocalDir(ctx, of)
	if err != nil {
		return Changes{}, err
	}
	status, err := s.Git.Status(ctx, dir)
	if errors.Is(err, ports.ErrNotRepository) {
		err = fault.New(fault.GitCommandFailed, "%w", err).Hint("Check the local_path of %q, or run git init there.", of.ID)
	}
	if err != nil {
		return Changes{}, err
	}
	found := Changes{ComponentID: of.ID, Path: dir, Success: true, BaselineSource: changes.FromLastCommits, Commits: []changes.Commit{}}
	if status.Head == "" && request.Since == "" {
		found.Warning = "there are no commits yet"
	} else if err := s.addHistory(ctx, &found, of, request); err != nil {
		return Changes{}, err
	}
	if status.Branch == "" && request.Since == "" {
		found.Warning = strings.TrimSuffix(changes.Detached+"; "+found.Warning, "; ")
	}
	found.Changelog = s.pending(ctx, of, found)
	err = s.addUncommitted(ctx, &found, status)
	return found, err
}

func (s *Service) addHistory(ctx context.Context, to *Changes, of component.Component, request ChangesRequest) error {
	if err := s.Actions.FetchTags(ctx, to.Path); err != nil && ctx.Err() == nil {
		s.Reporter.Warn(fmt.Sprintf("the tags of %s may be out of date: %v", of.ID, err))
	}
	baseline, err := s.baseline(ctx, of, to.Path, request.Since)
	if err != nil {
		return err
	}
	to.LatestTag, to.BaselineSource = jsondoc.Nullable(baseline.LatestTag), baseline.Source
	to.BaselineRef, to.Warning = baseline.Ref, baseline.Warning
	query := baseline.Query()
	log, err := s.Git.Log(ctx, to.Path, query)
	if to.Commits = changes.Classify(log); err != nil || !request.Diffs {
		return err
	}
	from := query.Since
	if from == "" && len(log) > 0 && len(log[len(log)-1].Parents) > 0 {
		from = log[len(log)-1].Parents[0]
	}
	diff, err := s.Actions.Diff(ctx, to.Path, from, "HEAD")
	to.Diff = &diff
	return err
}

func (s *Service) baseline(ctx context.Context, of component.Component, dir, since string) (changes.Baseline, error) {
	checkout := changes.Checkout{Git: s.Git, Clone: s.Clone, Dir: dir, ID: of.ID, TagFormat: changes.TagFormat(of)}
	if since == "" {
		checkout.Version = s.Versions.Sites(dir, of).Version()
		return checkout.Baseline(ctx)
	}
	commit, err := s.Actions.Resolve(ctx, dir, since)
	if errors.Is(err, ports.ErrUnknownRevision) {
		err = fault.Invalid("since", "%q names no commit in %s", since, dir).Hint("Give a tag, a branch or a commit's hash.")
	}
	if err != nil {
		return changes.Baseline{}, err
	}
	return checkout.BaselineAt(ctx, since, commit)
}

func (s *Service) addUncommitted(ctx context.Context, to *Changes, status ports.GitStatus) (err error) {
	var prefix, diff string
	if status.Dirty() {
		if prefix, err = s.Actions.Prefix(ctx, to.Path); err != nil {
			return err
		}
		diff, err = s.Actions.Diff(ctx, to.Path, status.Head, "")
		to.UncommittedDiff = &diff
	}
	relative := func(paths []string) []string {
		within := make([]string, len(paths))
		for i, path := range paths {
			within[i] = strings.TrimPrefix(path, prefix)
		}
		return within
	}
	to.Uncommitted = Uncommitted{status.Dirty(), relative(status.Staged), relative(status.Unstaged), relative(status.Untracked)}
	return err
}

// pending is nil for a component without a changelog that can be read.
func (s *Service) pending(ctx context.Context, of component.Component, found Changes) *Pending {
	file, err := s.Changelogs.Read(ctx, found.Path, of)
	if err != nil {
		s.Reporter.Warn(fmt.Sprintf("the changelog of %s is unknown: %v", of.ID, err))
	}
	if err != nil || !file.Exists {
		return nil
	}
	pending := &Pending{UnreleasedEntries: len(file.Pending()), Path: file.Path}
	if pending.UnreleasedEntries == 0 && len(found.Commits) > 0 {
		pending.Hint = fmt.Sprintf(`A release takes its notes from the commits. To write your own: homeboy changelog add %s "MESSAGE"`, of.ID)
	}
	return pending
}
