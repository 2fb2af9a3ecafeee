// Package repository shows and changes the git repositories of components.
package repository

import (
	"cmp"
	"context"

	"homeboy/domain/bulk"
	"homeboy/domain/catalog"
	"homeboy/domain/changelog"
	"homeboy/domain/changes"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Service holds what the changes and git commands need.
type Service struct {
	Catalog    *catalog.Catalog
	Changelogs changelog.Finder
	Versions   *version.Reader
	Git        ports.Git
	Actions    ports.GitActions
	Clone      ports.GitChanges
	Reporter   ports.Reporter
}

// Subject names a component by its id, its folder, both or neither.
type Subject struct {
	Ref, Dir string
}

// Outcome is what git said and did in one component.
type Outcome struct {
	ComponentID string `json:"component_id"`
	Path        string `json:"path"`
	Action      string `json:"action"`
	Success     bool   `json:"success"`
	ExitCode    int    `json:"exit_code"`
	Stdout      string `json:"stdout"`
	Stderr      string `json:"stderr"`
}

// Status lists a component's uncommitted files.
func (s *Service) Status(ctx context.Context, subject Subject) (Outcome, error) {
	return s.act(ctx, "status", subject, func(_ component.Component, dir string) (ports.GitOutput, error) {
		return s.Actions.ShortStatus(ctx, dir)
	})
}

// Push pushes a component's branch, with or without its annotated tags.
func (s *Service) Push(ctx context.Context, subject Subject, tags bool) (Outcome, error) {
	return s.act(ctx, "push", subject, func(_ component.Component, dir string) (ports.GitOutput, error) {
		return s.Actions.Push(ctx, dir, ports.GitPush{FollowTags: tags})
	})
}

// Pull pulls a component's branch.
func (s *Service) Pull(ctx context.Context, subject Subject) (Outcome, error) {
	return s.act(ctx, "pull", subject, func(_ component.Component, dir string) (ports.GitOutput, error) {
		return s.Actions.Pull(ctx, dir)
	})
}

// Tag tags HEAD. With no name, the tag is that of the component's version.
func (s *Service) Tag(ctx context.Context, subject Subject, name, message string) (Outcome, error) {
	return s.act(ctx, "tag", subject, func(of component.Component, dir string) (_ ports.GitOutput, err error) {
		if name == "" {
			if name, err = s.versionTag(ctx, of, dir); err != nil {
				return ports.GitOutput{}, err
			}
		}
		switch valid, err := s.Actions.ValidTagName(ctx, dir, name); {
		case err != nil:
			return ports.GitOutput{}, err
		case !valid:
			return ports.GitOutput{}, fault.Invalid("name", "git does not take %q as the name of a tag", name).
				Hint("Use a name with no spaces and no leading dash, such as v1.2.3.")
		}
		return s.Actions.Tag(ctx, dir, name, message)
	})
}

func (s *Service) versionTag(ctx context.Context, of component.Component, dir string) (string, error) {
	if len(of.VersionTargets) == 0 {
		return "", fault.Invalid("name", "%q has no version_targets to name the tag after", of.ID).
			Hint("Name it: homeboy git tag %s NAME", of.ID)
	}
	sites := s.Versions.Sites(dir, of)
	checkout := changes.Checkout{Git: s.Git, Dir: dir, ID: of.ID, Version: sites.Version(), TagFormat: changes.TagFormat(of)}
	name, err := checkout.TagFor(ctx, sites.Version())
	return name, cmp.Or(sites.Agree(), err, s.requireCommitted(ctx, of, dir, sites))
}

// Each acts on many components, and goes on past failures.
func Each(ctx context.Context, action string, ids []string, act func(context.Context, Subject) (Outcome, error)) bulk.Report[Outcome] {
	return bulk.Run(ctx, action, ids, func(id string) (Outcome, bool, error) {
		outcome, err := act(ctx, Subject{Ref: id})
		return outcome, outcome.Success, err
	})
}

func (s *Service) act(ctx context.Context, action string, subject Subject, run func(component.Component, string) (ports.GitOutput, error)) (Outcome, error) {
	of, err := s.Catalog.Subject(ctx, subject.Ref, subject.Dir)
	if err != nil {
		return Outcome{}, err
	}
	dir, err := s.Catalog.LocalDir(ctx, of)
	if err != nil {
		return Outcome{}, err
	}
	output, err := run(of, dir)
	return Outcome{
		ComponentID: of.ID, Path: dir, Action: action,
		Success: output.Status == 0, ExitCode: output.Status, Stdout: output.Stdout, Stderr: output.Stderr,
	}, err
}
