package diagnose

import (
	"context"
	"slices"
	"strings"

	"homeboy/ports"
)

const workspaceCategory = "workspace"

// WorkspaceFindings holds the issues of a workspace file, apart from those of its components.
type WorkspaceFindings struct {
	Path   string  `json:"path"`
	Issues []Issue `json:"config_issues"`
}

// workspaceFindings is nil with no workspace, and for a check of one component.
func (s *Service) workspaceFindings(request CleanupRequest) (*WorkspaceFindings, error) {
	if s.Workspace == nil || request.Component != "" {
		return nil, nil
	}
	path, doubts, err := s.Workspace.Review()
	if path == "" {
		return nil, err
	}
	issues := make([]Issue, len(doubts))
	for i, doubt := range doubts {
		issues[i] = Issue{SeverityWarning, workspaceCategory, doubt, "Edit " + path}
	}
	return &WorkspaceFindings{path, slices.DeleteFunc(issues, request.hides)}, nil
}

// fixedInWorkspace replaces the fixes that a workspace's component would refuse.
func (s *Service) fixedInWorkspace(ctx context.Context, id string, issues []Issue) []Issue {
	for i, issue := range issues {
		if !strings.Contains(issue.FixHint, "homeboy component set") {
			continue
		}
		if file := s.Catalog.WorkspaceOf(ctx, ports.KindComponent, id); file != "" {
			issues[i].FixHint = "Edit components." + id + "." + issue.Category + " in " + file
		}
	}
	return issues
}
