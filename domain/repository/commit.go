package repository

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/domain/bulk"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// Commit describes one commit. With no selection, it holds all changes.
type Commit struct {
	ID           string   `json:"id" was:"component_id"`
	Message      string   `json:"message"`
	StagedOnly   bool     `json:"staged_only"`
	Files        []string `json:"files" was:"include_files"`
	ExcludeFiles []string `json:"exclude_files"`
}

func (c Commit) check() error {
	switch includes, excludes := len(c.Files) > 0, len(c.ExcludeFiles) > 0; {
	case strings.TrimSpace(c.Message) == "":
		return fault.Missing("message").Hint(`Give one with -m "MESSAGE", or as "message" in the spec.`)
	case includes && excludes, c.StagedOnly && (includes || excludes):
		return fault.Invalid("files", "a commit is narrowed in only one way").Hint("Choose among --staged-only, --files and --exclude.")
	case slices.Contains(c.Files, ""), slices.Contains(c.ExcludeFiles, ""):
		return fault.Invalid("files", "a file's name is empty").Hint("Name each file relative to the component's folder.")
	}
	return nil
}

// Commit stages and commits in a component, whose folder dir replaces if it is given.
func (s *Service) Commit(ctx context.Context, commit Commit, dir string) (Outcome, error) {
	if err := commit.check(); err != nil {
		return Outcome{}, err
	}
	selected := ports.GitPaths{Only: commit.Files, Except: commit.ExcludeFiles}
	return s.act(ctx, "commit", Subject{Ref: commit.ID, Dir: dir}, func(_ component.Component, dir string) (ports.GitOutput, error) {
		if err := s.requireResolved(ctx, dir, selected, !commit.StagedOnly); err != nil {
			return ports.GitOutput{}, err
		}
		if !commit.StagedOnly {
			if staged, err := s.Actions.Stage(ctx, dir, selected); err != nil || staged.Status != 0 {
				return staged, err
			}
		}
		return s.Actions.Commit(ctx, dir, commit.Message, selected)
	})
}

// CommitEach makes many commits, and goes on past failures.
func (s *Service) CommitEach(ctx context.Context, items []CommitItem) bulk.Report[Outcome] {
	ids := make([]string, len(items))
	for i, item := range items {
		ids[i] = item.ID
	}
	// One component may be listed twice, so the items go by their order.
	return Each(ctx, "commit", ids, func(ctx context.Context, _ Subject) (Outcome, error) {
		item := items[0]
		items = items[1:]
		if item.Err != nil || item.ID == "" {
			return Outcome{}, cmp.Or[error](item.Err, fault.Missing("id"))
		}
		return s.Commit(ctx, item.Commit, "")
	})
}
