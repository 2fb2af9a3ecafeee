package deploycmd

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/deploy"
	"homeboy/domain/deploy/proof"
)

// reported is where every deploy, promotion and rollback ends.
func reported(report deploy.Report, err error, data func() any) (command.Result, error) {
	if err != nil {
		return command.Result{}, err
	}
	return command.Result{
		Data: data(), Exit: command.ExitIf(report.Incomplete), Text: func(page *render.Page) { writeReport(page, report) },
	}, nil
}

func shortDigest(digest string) string {
	const shown = 12
	_, hash, _ := strings.Cut(digest, ":")
	return hash[:min(len(hash), shown)]
}

// writeReport gives one row for each component of each project, and then the problems.
func writeReport(page *render.Page, report deploy.Report) {
	shipped := "local"
	if from := report.Source; from != nil {
		shipped = "source"
		page.Linef("From %s: release %d of %s, digest %s", from.ProjectID, from.Release, from.ComponentID, shortDigest(from.Digest))
	}
	var rows []render.Row
	for _, project := range report.Projects {
		if len(project.Results) == 0 && project.Error != "" {
			rows = append(rows, render.Row{render.Plain(project.ProjectID), render.Plain("-"), statusText(string(project.Status))})
		}
		for _, result := range project.Results {
			rows = append(rows, slices.Concat(
				render.Cells(project.ProjectID, result.ID), render.Row{resultStatus(result)},
				render.Cells(render.OrDash(result.LocalVersion), render.OrDash(result.RemoteVersion), details(result)),
			))
		}
	}
	if len(rows) == 0 {
		page.Line(render.Good("Everything is up to date."))
		return
	}
	page.Table([]string{"project", "component", "status", shipped, "live", "details"}, rows)
	for _, project := range report.Projects {
		writeProblems(page, project)
	}
}

func writeProblems(page *render.Page, project deploy.ProjectResult) {
	if project.ErrorCode != "" || project.Status == deploy.Skipped {
		page.Problem(project.ProjectID, project.Error, project.Hints)
		return
	}
	for _, result := range project.Results {
		if result.Error != "" {
			page.Problem(project.ProjectID+"/"+result.ID, string(result.Error), result.Hints)
		}
	}
}

func resultStatus(result deploy.Result) render.Text {
	switch {
	case result.RolledBack:
		return render.Bad("failed, undone")
	case result.Status == deploy.Checked:
		return statusText(string(result.ComponentStatus))
	}
	return statusText(string(result.Status))
}

func statusText(status string) render.Text {
	shown := strings.ReplaceAll(status, "_", " ")
	switch status {
	case string(deploy.Deployed), string(deploy.UpToDate):
		return render.Good(shown)
	case string(deploy.Failed):
		return render.Bad(shown)
	case string(deploy.Planned):
		return render.Plain(shown)
	}
	return render.Warn(shown)
}

func proofText(checks []proof.Check) string {
	switch {
	case slices.ContainsFunc(checks, func(one proof.Check) bool { return one.Outcome == proof.FailedBefore }):
		return "site was failing, and still is"
	case proof.Proved(checks):
		return "checks passed"
	}
	return "not proved: " + checks[0].Reason
}

func details(result deploy.Result) string {
	var parts []string
	if result.Release > 0 {
		parts = append(parts, fmt.Sprintf("release %d", result.Release))
	}
	if result.PlannedVersion != "" {
		parts = append(parts, "to "+result.PlannedVersion)
	} else if result.PreviousVersion != "" && result.Status == deploy.Deployed {
		parts = append(parts, "from "+result.PreviousVersion)
	}
	if files := result.Files; files != nil {
		parts = append(parts, fmt.Sprintf("+%d ~%d -%d files", files.Added, files.Changed, files.Removed))
	}
	if len(result.Drift) > 0 {
		parts = append(parts, fmt.Sprintf("%d edited on the server", len(result.Drift)))
	}
	if len(result.MissingFiles) > 0 && result.Status != deploy.Deployed {
		parts = append(parts, fmt.Sprintf("%d deleted on the server", len(result.MissingFiles)))
	}
	if result.DBBackup != "" {
		parts = append(parts, "database in "+filepath.Base(result.DBBackup))
	}
	if result.Status == deploy.Deployed && slices.ContainsFunc(result.Proof, func(one proof.Check) bool { return one.Check != "opcache" }) {
		parts = append(parts, proofText(result.Proof))
	}
	return strings.Join(parts, "; ")
}
