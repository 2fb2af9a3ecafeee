package overviewcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/deploy"
	"homeboy/domain/overview"
	"homeboy/ports"
)

type checkData struct {
	Command string `json:"command"`
	overview.FleetCheck
}

func (h Hosts) fleetCheck() *cobra.Command {
	var outdated bool
	return command.New(command.Spec{
		Use:   "check ID",
		Short: "Compare local and live versions on each of a fleet's projects",
		Long:  "The exit status is 1 if a project could not be checked.",
		Example: `homeboy fleet check production
			homeboy fleet check production --outdated`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&outdated, "outdated", false, "hide what is up to date")
		},
		Complete: h.offer(ports.KindFleet),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			check, err := h.Overview.CheckFleet(ctx, call.Arg(0), outdated)
			return command.Result{
				Data: checkData{call.Name, check}, Exit: command.ExitIf(check.Summary.ProjectsFailed > 0),
				Text: func(page *render.Page) { writeCheck(page, check) },
			}, err
		},
	})
}

func writeCheck(page *render.Page, check overview.FleetCheck) {
	var rows []render.Row
	for _, project := range check.Projects {
		if len(project.Components) == 0 {
			rows = append(rows, append(render.Cells(project.ProjectID, "-", "-", "-"), render.Bad(string(project.Status))))
		}
		for _, one := range project.Components {
			status := render.Warn(spaced(one.Status))
			if one.Status == deploy.UpToDate {
				status = render.Good(spaced(one.Status))
			}
			rows = append(rows, append(render.Cells(project.ProjectID, one.ComponentID, render.OrDash(one.LocalVersion), render.OrDash(one.RemoteVersion)), status))
		}
	}
	if len(rows) > 0 {
		page.Table([]string{"project", "component", "local", "live", "status"}, rows)
		page.Line()
	}
	sum := check.Summary
	page.Linef("Checked %d of %d projects. Components: %d up to date, %d to update, %d unknown.",
		sum.ProjectsChecked, sum.TotalProjects, sum.ComponentsUpToDate, sum.ComponentsNeedsUpdate, sum.ComponentsUnknown)
	for _, project := range check.Projects {
		writeFailure(page, project.ProjectID, project.Failure)
	}
}
