package diagnose

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/changes"
	"homeboy/domain/fspath"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/server"
	"homeboy/domain/shell"
	"homeboy/domain/slug"
	"homeboy/ports"
)

// addSurroundings places the working folder, and adds the extensions and the
// projects and servers that the covered components go to.
func (s *Service) addSurroundings(ctx context.Context, to *Briefing, covered scope) error {
	projects, err := s.Catalog.Projects(ctx)
	if err != nil {
		return err
	}
	to.Context = s.place(covered, projects)
	projects = slices.DeleteFunc(projects, func(site project.Project) bool {
		return !covered.everything && !slices.ContainsFunc(covered.subjects, func(one subject) bool { return uses(site, one) })
	})
	for _, site := range projects {
		brief := ProjectBrief{ID: site.ID, Domain: site.Domain}
		for _, sub := range site.SubTargets {
			brief.SubTargets = append(brief.SubTargets, slug.Of(sub.Name))
		}
		to.Projects = append(to.Projects, brief)
	}
	servers, err := s.Catalog.Servers(ctx)
	if err != nil {
		return err
	}
	to.Servers = slices.DeleteFunc(servers, func(host server.Server) bool {
		return !covered.everything && !slices.ContainsFunc(projects, func(site project.Project) bool {
			return site.ServerID == host.ID || slices.Contains(host.Aliases, site.ServerID)
		})
	})
	to.Extensions, _, err = s.Installer.List(ctx, nil) // It warns of the broken ones itself.
	return err
}

func uses(site project.Project, one subject) bool {
	return slices.ContainsFunc(site.LinkedIDs(), one.AnswersTo)
}

func (s *Service) place(covered scope, projects []project.Project) Context {
	place := Context{Cwd: s.Station.WorkDir, GitRoot: jsondoc.Nullable(s.Catalog.GitRoot(fspath.Real(s.Files, s.Station.WorkDir))), MatchedComponents: []string{}}
	var below []subject
	for _, one := range covered.subjects {
		if one.holds {
			place.Managed, place.MatchedComponents = true, append(place.MatchedComponents, one.ID)
		} else if one.below {
			below = append(below, one)
		}
	}
	hasAll := func(site project.Project) bool {
		return !slices.ContainsFunc(below, func(one subject) bool { return !uses(site, one) })
	}
	if at := slices.IndexFunc(projects, hasAll); at >= 0 && len(below) > 0 {
		place.Project = &ProjectBrief{ID: projects[at].ID, Domain: projects[at].Domain}
	}
	switch {
	case place.Managed:
	case len(below) > 0:
		place.Suggestion = "Components lie below this folder. Name one in commands, or go into its folder."
	default:
		place.Suggestion = "No component holds this folder. Register it with: homeboy component create --local-path " +
			shell.Quote(cmp.Or(string(place.GitRoot), place.Cwd))
	}
	return place
}

// addRepository describes the repository that holds the working folder, if one does.
func (s *Service) addRepository(ctx context.Context, to *Briefing, covered scope) {
	root := string(to.Context.GitRoot)
	if root == "" {
		return
	}
	status, err := s.Git.Status(ctx, root)
	if err != nil {
		to.warn("the state of %s is unknown: %v", root, err)
		return
	}
	to.Git = &GitBrief{Branch: cmp.Or(status.Branch, "HEAD"), Clean: !status.Dirty()}
	if status.Upstream != "" {
		to.Git.Ahead, to.Git.Behind = &status.Ahead, &status.Behind
	}
	if to.AgentContextFiles, err = s.markdownFiles(ctx, root, status); err != nil {
		to.warn("the files of %s are unknown: %v", root, err)
	}
	if status.Head == "" {
		return
	}
	release, err := s.checkoutHere(covered, root).ReleaseState(ctx, status)
	if err != nil {
		to.warn("the history of %s is unknown: %v", root, err)
		return
	}
	to.Git.CommitsSinceVersion, to.Git.BaselineRef, to.Git.BaselineWarning = &release.CommitsSinceVersion, release.BaselineRef, release.Baseline.Warning
}

// checkoutHere is that of the first component that holds the working folder
// within its repository, or else the repository as a whole.
func (s *Service) checkoutHere(covered scope, root string) changes.Checkout {
	for _, one := range covered.subjects {
		if one.holds && fspath.Holds(root, fspath.Real(s.Files, one.dir)) {
			return s.checkout(one)
		}
	}
	return changes.Checkout{Git: s.Git, Clone: s.GitChanges, Dir: root}
}

func (s *Service) markdownFiles(ctx context.Context, root string, status ports.GitStatus) ([]string, error) {
	tracked, err := s.GitFiles.Tracked(ctx, root)
	files := slices.DeleteFunc(append(tracked, status.Untracked...), func(file string) bool {
		return !strings.HasSuffix(file, ".md") || !s.isFile(filepath.Join(root, file))
	})
	slices.Sort(files)
	return slices.Compact(files), err
}
