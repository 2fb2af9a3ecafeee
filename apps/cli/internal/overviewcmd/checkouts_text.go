package overviewcmd

import (
	"fmt"
	"strconv"
	"strings"

	"homeboy/apps/cli/internal/render"
	"homeboy/domain/diagnose"
)

func stateText(state diagnose.State) render.Text {
	if state == diagnose.Clean {
		return render.Good("ready to deploy")
	}
	return flagged(spaced(state), state != diagnose.DocsOnly)
}

func writeStatus(page *render.Page, status diagnose.Status) {
	var rows []render.Row
	add := func(state diagnose.State, ids []string) {
		if len(ids) > 0 {
			rows = append(rows, append(render.Row{stateText(state)}, render.Cells(strconv.Itoa(len(ids)), strings.Join(ids, ", "))...))
		}
	}
	add(diagnose.Uncommitted, status.Uncommitted)
	add(diagnose.NeedsBump, status.NeedsBump)
	add(diagnose.DocsOnly, status.DocsOnly)
	add(diagnose.Clean, status.ReadyToDeploy)
	add(diagnose.Unknown, status.Unknown)
	switch {
	case status.Total == 0:
		page.Linef("There are no components. Add one with: homeboy component create --local-path DIR")
	case len(rows) == 0:
		page.Linef("No component fits, out of %d.", status.Total)
	default:
		page.Table([]string{"state", "count", "components"}, rows)
	}
}

func writeBriefing(page *render.Page, briefing *diagnose.Briefing) {
	page.Fields(briefingFields(briefing)...)
	var rows []render.Row
	for _, one := range briefing.Components {
		rows = append(rows, append(render.Cells(one.ID, one.Path, render.OrDash(one.Extension)), stateText(one.Status), render.Plain(strconv.Itoa(one.CommitsSinceVersion))))
	}
	if len(rows) > 0 {
		page.Line()
		page.Table([]string{"component", "path", "extension", "state", "new commits"}, rows)
	}
	if log := briefing.Changelog; log != nil {
		writeList(page, log.Label+" in "+log.Path, log.Items)
	}
	var gaps []string
	for _, gap := range briefing.Status.GapDetails {
		gaps = append(gaps, gap.ComponentID+": "+gap.Reason+"\n  "+gap.Command)
	}
	writeList(page, "Gaps in the config", gaps)
	writeList(page, "Warnings", briefing.Warnings)
	writeList(page, "Next steps", briefing.NextSteps)
}

func briefingFields(briefing *diagnose.Briefing) []render.Field {
	var fields []render.Field
	add := func(name string, values ...string) {
		fields = append(fields, render.Field{Name: name, Value: render.Plain(strings.Join(values, ", "))})
	}
	add("folder", briefing.Context.Cwd)
	if git := briefing.Git; git != nil {
		add("git", gitFacts(git)...)
	}
	if version := briefing.Version; version != nil {
		add("version", version.ComponentID+" "+version.Version)
	}
	if release := briefing.LastRelease; release != nil {
		add("last release", strings.TrimSpace(briefing.Components[0].ID+" "+release.Tag+" "+release.Date))
	}
	var projects, servers, extensions []string
	for _, one := range briefing.Projects {
		projects = append(projects, one.ID)
	}
	for _, one := range briefing.Servers {
		servers = append(servers, one.ID)
	}
	for _, one := range briefing.Extensions {
		if !one.Ready {
			one.ID += " (not ready)"
		}
		extensions = append(extensions, one.ID)
	}
	add("projects", projects...)
	add("servers", servers...)
	add("extensions", extensions...)
	return fields
}

func gitFacts(git *diagnose.GitBrief) []string {
	facts := []string{git.Branch, "clean"}
	if !git.Clean {
		facts[1] = "uncommitted changes"
	}
	if git.Ahead != nil {
		facts = append(facts, fmt.Sprintf("%d ahead and %d behind", *git.Ahead, *git.Behind))
	}
	return facts
}
