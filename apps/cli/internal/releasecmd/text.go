package releasecmd

import (
	"cmp"
	"strings"

	"homeboy/apps/cli/internal/render"
	"homeboy/domain/deploy"
	"homeboy/domain/release"
)

func writeResult(page *render.Page, result release.Result) {
	switch {
	case result.Plan != nil:
		writePlan(page, result)
	case result.Run != nil:
		writeRun(page, result)
	default:
		writeSkip(page, result.ComponentID, result.SkippedReason)
	}
	if result.Deployment != nil {
		writeDeployment(page, *result.Deployment)
	}
}

func writeSkip(page *render.Page, id, reason string) {
	if reason == release.MajorRequiresFlag {
		page.Line(render.Strong(id), render.Plain(" has breaking changes, which call for a major version. Allow that with --major."))
		return
	}
	page.Line(render.Strong(id), render.Plain(" has no releasable commits since its latest tag."))
}

func writePlan(page *render.Page, result release.Result) {
	plan := result.Plan
	page.Line(render.Plain("Plan for "), render.Strong(result.ComponentID+" "+result.NewVersion), render.Dim(" ("+result.BumpType+")"))
	page.Line()
	var rows []render.Row
	for _, step := range plan.Steps {
		does := step.Label
		if step.Status == release.Missing {
			does = "Lacks " + strings.Join(step.Missing, " and ")
		}
		rows = append(rows, render.Row{render.Strong(step.ID), statusText(step.Status), render.Dim(strings.Join(step.Needs, ", ")), render.Plain(does)})
	}
	page.Table([]string{"step", "status", "needs", "does"}, rows)
	if plan.Notes != "" {
		page.Heading("Notes")
		page.Indent(func() { page.Block(plan.Notes) })
	}
	writeAdvice(page, plan.Warnings, plan.Hints)
}

func writeRun(page *render.Page, result release.Result) {
	outcome := result.Run.Result
	var rows []render.Row
	for _, step := range outcome.Steps {
		rows = append(rows, render.Row{render.Strong(step.ID), statusText(step.Status), render.Dim(step.Reason)})
	}
	page.Table([]string{"step", "status", ""}, rows)
	for _, step := range outcome.Steps {
		if step.Status == release.Failed {
			page.Problem(step.ID, step.Error, nil)
		}
	}
	if outcome.Status == release.Success {
		page.Line()
		page.Line(render.Good("Released "), render.Strong(result.ComponentID+" "+result.NewVersion))
	}
	writeAdvice(page, outcome.Warnings, outcome.Hints)
}

func writeAdvice(page *render.Page, warnings, hints []string) {
	if len(warnings)+len(hints) > 0 {
		page.Line()
	}
	for _, warning := range warnings {
		page.Labelled(render.Warn("warning:"), warning)
	}
	for _, hint := range hints {
		page.Labelled(render.Dim("hint:"), hint)
	}
}

func statusText(status release.Status) render.Text {
	switch status {
	case release.Ready, release.Success:
		return render.Good(string(status))
	case release.Failed, release.Missing:
		return render.Bad(string(status))
	default:
		return render.Dim(string(status))
	}
}

func writeDeployment(page *render.Page, deployment release.Deployment) {
	if len(deployment.Projects) == 0 {
		return
	}
	var rows []render.Row
	for _, site := range deployment.Projects {
		status := render.Good(string(site.Status))
		if site.Status == deploy.Failed {
			status = render.Bad(string(site.Status))
		}
		shipped := cmp.Or(site.Result, &deploy.Result{})
		rows = append(rows, render.Row{render.Strong(site.ProjectID), status, render.Plain(strings.Join(shipped.Warnings, "; "))})
	}
	page.Line()
	page.Table([]string{"project", "deploy", ""}, rows)
	for _, site := range deployment.Projects {
		if site.Status == deploy.Failed {
			page.Problem(site.ProjectID, site.Error, site.Hints)
		}
	}
}
