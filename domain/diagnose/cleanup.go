package diagnose

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/shell"
	"homeboy/domain/version"
	"homeboy/ports"
)

// The severities of an issue.
const (
	SeverityError   = "error"
	SeverityWarning = "warning"
	SeverityInfo    = "info"
)

const (
	localPath      = "local_path"
	remotePath     = "remote_path"
	versionTargets = "version_targets"
	extensions     = "extensions"
	keys           = "keys"
)

// Severities lists the severities, from the gravest.
func Severities() []string { return []string{SeverityError, SeverityWarning, SeverityInfo} }

// Categories lists the fields that are checked, in order.
func Categories() []string {
	return []string{localPath, remotePath, versionTargets, extensions, keys, workspaceCategory}
}

// Issue is one problem in a component's config.
type Issue struct {
	Severity string `json:"severity"`
	Category string `json:"category"`
	Message  string `json:"message"`
	FixHint  string `json:"fix_hint,omitempty"`
}

// Findings holds one component's issues.
type Findings struct {
	ComponentID string `json:"component_id"`
	Summary     struct {
		ConfigIssues int `json:"config_issues"`
	} `json:"summary"`
	Issues []Issue `json:"config_issues"`
}

// CleanupRequest narrows a check. An empty field means all.
type CleanupRequest struct {
	Component, Severity, Category string
}

// Cleanup is the outcome of checking config.
type Cleanup struct {
	TotalIssues int
	Hints       []string
	Results     []Findings
	Workspace   *WorkspaceFindings
}

// Cleanup checks the config of one component, or of all.
func (s *Service) Cleanup(ctx context.Context, request CleanupRequest) (Cleanup, error) {
	components, damaged, err := s.toCheck(ctx, request.Component)
	if err != nil {
		return Cleanup{}, err
	}
	report := Cleanup{Results: []Findings{}, Hints: append(unknownFilter("severity", request.Severity, Severities()), unknownFilter("category", request.Category, Categories())...)}
	for _, one := range components {
		found := Findings{ComponentID: one.ID, Issues: slices.DeleteFunc(s.issues(ctx, one), request.hides)}
		found.Summary.ConfigIssues = len(found.Issues)
		report.TotalIssues += len(found.Issues)
		report.Results = append(report.Results, found)
	}
	if report.Workspace, err = s.workspaceFindings(request); err != nil {
		return Cleanup{}, err
	}
	if report.Workspace != nil {
		report.TotalIssues += len(report.Workspace.Issues)
	}
	if len(damaged) > 0 {
		report.Hints = append(report.Hints, "Not checked, since their records are damaged: "+strings.Join(damaged, ", "))
	}
	if report.TotalIssues > 0 {
		report.Hints = append(report.Hints, "Nothing was changed. Each issue comes with a way to fix it.")
	} else if len(report.Hints) == 0 {
		report.Hints = []string{"No issues found."}
	}
	return report, nil
}

func (s *Service) toCheck(ctx context.Context, ref string) (components []component.Component, damaged []string, err error) {
	if ref != "" {
		one, err := s.Catalog.Component(ctx, ref)
		return []component.Component{one}, nil, err
	}
	if components, err = s.Catalog.Components(ctx); err != nil {
		return nil, nil, err
	}
	damaged, err = s.Catalog.Damaged(ctx, ports.KindComponent)
	return components, damaged, err
}

// unknownFilter keeps a typing error from passing for a clean bill.
func unknownFilter(name, value string, known []string) []string {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	return []string{fmt.Sprintf("No issue has the %s %q. Use one of: %s.", name, value, strings.Join(known, ", "))}
}

func (r CleanupRequest) hides(issue Issue) bool {
	return r.Severity != "" && r.Severity != issue.Severity || r.Category != "" && r.Category != issue.Category
}

func (s *Service) issues(ctx context.Context, of component.Component) []Issue {
	issues := []Issue{}
	dir, dirErr := s.Catalog.LocalDir(ctx, of)
	if dirErr != nil {
		issues = append(issues, Issue{SeverityError, localPath, dirErr.Error(), setCommand(of.ID, "local-path", "DIR")})
	}
	if of.RemotePath == "" {
		issues = append(issues, Issue{SeverityInfo, remotePath, "remote_path is empty, so it cannot be deployed", setCommand(of.ID, "remote-path", "PATH")})
	}
	if dirErr == nil {
		issues = append(issues, s.targetIssues(dir, of)...)
	}
	for _, id := range slices.Sorted(maps.Keys(of.Extensions)) {
		issues = append(issues, s.linkIssues(of, id)...)
	}
	return s.fixedInWorkspace(ctx, of.ID, append(issues, s.unusedIssues(ctx, of)...))
}

func (s *Service) targetIssues(dir string, of component.Component) []Issue {
	var issues []Issue
	for _, site := range s.Versions.Sites(dir, of) {
		problem := targetProblem(site)
		if problem == "" {
			continue
		}
		issue := Issue{SeverityWarning, versionTargets, problem, "Give the whole list anew: " + setCommand(of.ID, "version-target", "FILE::PATTERN")}
		if site.Flaw == version.NoFile {
			issue.Severity = SeverityError
		}
		issues = append(issues, issue)
	}
	return issues
}

// targetProblem is "" for a target that has none.
func targetProblem(site version.Site) string {
	switch {
	case site.Err != nil:
		return site.Err.Error()
	case site.Guessed:
		return fmt.Sprintf("the version target %s has no pattern, so one is guessed from its name", site.File)
	}
	return ""
}

func (s *Service) linkIssues(of component.Component, id string) []Issue {
	linked, err := s.Extensions.Linked(map[string]component.ExtensionLink{id: of.Extensions[id]})
	switch {
	case err != nil:
		fix := "Install it, or mend its manifest. See: homeboy extension list"
		if hints := fault.From(err).Hints; len(hints) > 0 {
			fix = strings.Join(hints, " ")
		}
		return []Issue{{SeverityError, extensions, fmt.Sprintf("extension %q does not load: %v", id, err), fix}}
	case !slices.ContainsFunc(linked, servesComponents):
		message := fmt.Sprintf("extension %q has no build, lint, test or CLI", id)
		return append(looseSettings(of, linked[0]), Issue{SeverityInfo, extensions, message, "See whether the link is needed: homeboy extension show " + shell.Quote(id)})
	}
	return looseSettings(of, linked[0])
}

func servesComponents(ext extension.Extension) bool {
	build := ext.Build
	return build.ExtensionScript+build.PreBuildScript+build.CommandTemplate+build.ArtifactPattern != "" ||
		len(build.ScriptNames)+len(build.ArtifactExtensions)+len(build.CleanupPaths) > 0 ||
		ext.Lint.ExtensionScript != "" || ext.Test.ExtensionScript != "" || ext.CLI != nil
}
