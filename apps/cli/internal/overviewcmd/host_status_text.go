package overviewcmd

import (
	"fmt"
	"slices"

	"homeboy/apps/cli/internal/render"
	"homeboy/domain/health"
	"homeboy/domain/overview"
)

// writeStatuses gives a table of health and one of versions, and then the problems.
func writeStatuses(page *render.Page, projects []overview.ProjectStatus, depth overview.Depth) {
	if len(projects) == 0 {
		page.Linef("The fleet has no projects.")
		return
	}
	if depth != overview.LocalVersions {
		rows := make([]render.Row, len(projects))
		for i, project := range projects {
			rows[i] = append(render.Cells(project.ProjectID, render.OrDash(project.ServerID)), healthCells(project.Health)...)
		}
		page.Table([]string{"project", "server", "uptime", "load", "disk", "memory", "services"}, rows)
	}
	if depth == overview.LiveAndHealth {
		page.Line()
	}
	if depth != overview.HealthOnly {
		writeVersions(page, projects, depth)
	}
	var warnings []string
	for _, project := range projects {
		own := project.Warnings
		if project.Health != nil {
			own = slices.Concat(project.Health.Warnings, own)
		}
		for _, warning := range own {
			warnings = append(warnings, project.ProjectID+": "+warning)
		}
	}
	writeList(page, "Warnings", warnings)
	for _, project := range projects {
		writeFailure(page, project.ProjectID, project.Failure)
	}
}

func writeVersions(page *render.Page, projects []overview.ProjectStatus, depth overview.Depth) {
	var rows []render.Row
	for _, project := range projects {
		if len(project.Components) == 0 {
			rows = append(rows, render.Cells(project.ProjectID, "-", "-", "-"))
		}
		for _, one := range project.Components {
			source := render.Plain("live")
			if one.Source == overview.Cached {
				source = flagged("local", depth != overview.LocalVersions)
			}
			rows = append(rows, append(render.Cells(project.ProjectID, one.ComponentID, render.OrDash(one.Version)), source))
		}
	}
	page.Table([]string{"project", "component", "version", "source"}, rows)
}

func healthCells(of *health.Health) render.Row {
	if of == nil {
		return render.Row{render.Bad("unavailable")}
	}
	uptime, load, services := unknown(), unknown(), render.Plain("-")
	if of.Uptime != "" {
		uptime = render.Plain(of.Uptime)
	}
	if of.Load != nil && of.Load.Cores > 0 {
		load = flagged(fmt.Sprintf("%.2f/%d", of.Load.One, of.Load.Cores), of.Load.High())
	} else if of.Load != nil {
		load = render.Warn(fmt.Sprintf("%.2f/?", of.Load.One))
	}
	if total := len(of.Services); total > 0 {
		active := len(slices.DeleteFunc(slices.Clone(of.Services), func(one health.Service) bool { return !one.Active }))
		services = flagged(fmt.Sprintf("%d/%d active", active, total), active < total)
	}
	return render.Row{uptime, load, usageCell(of.Disk), usageCell(of.Memory), services}
}

func usageCell(usage *health.Usage) render.Text {
	if usage == nil {
		return unknown()
	}
	return flagged(fmt.Sprintf("%d%% of %s", usage.Percent, usage.Total), usage.High())
}

func unknown() render.Text { return render.Warn("unknown") }

func flagged(text string, worrying bool) render.Text {
	if worrying {
		return render.Warn(text)
	}
	return render.Plain(text)
}

// writeList writes nothing for a list that is empty.
func writeList(page *render.Page, heading string, items []string) {
	if len(items) == 0 {
		return
	}
	page.Heading(heading)
	page.Indent(func() {
		for _, item := range items {
			page.Block(item)
		}
	})
}
