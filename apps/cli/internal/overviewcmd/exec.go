package overviewcmd

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/overview"
	"homeboy/ports"
)

type execData struct {
	Command string `json:"command"`
	overview.FleetExec
}

func (h Hosts) fleetExec() *cobra.Command {
	var request overview.ExecRequest
	return command.New(command.Spec{
		Use:   "exec ID COMMAND...",
		Short: "Run a command in the base path of each of a fleet's projects",
		Long: `Put -- before the command. One word is a shell line, and several are a program and
its exact arguments. Each gets all of the piped input. The exit status is 1 if any failed.`,
		Example: `homeboy fleet exec production -- wp core version
			homeboy fleet exec production -- 'du -sh . | cut -f1'
			homeboy fleet exec production --serial -- wp core update-db
			homeboy fleet exec production --check -- wp cache flush`,
		Effect:     command.RunsScripts,
		TakesInput: true,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&request.Check, "check", false, "show where it would run, and run nothing")
			flags.BoolVar(&request.Serial, "serial", false, "run on one project at a time, in the fleet's order")
		},
		Complete: h.offer(ports.KindFleet),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if request.Fleet, request.Words = call.Args[0], call.Args[1:]; !call.InIsTerminal() {
				request.Input = call.In
			}
			report, err := h.Overview.Exec(ctx, request)
			return command.Result{
				Data: execData{call.Name, report}, Exit: command.ExitIf(report.Summary.Failed > 0),
				Text: func(page *render.Page) { writeExec(page, report) },
			}, err
		},
	})
}

func writeExec(page *render.Page, report overview.FleetExec) {
	if report.Summary.Skipped > 0 {
		writeExecPlan(page, report)
		return
	}
	for _, one := range report.Projects {
		outcome := render.Good("ok")
		if one.ExitCode == nil {
			outcome = render.Bad("failed")
		} else if *one.ExitCode != 0 {
			outcome = render.Bad(fmt.Sprintf("exit %d", *one.ExitCode))
		}
		page.Line(render.Strong(one.ProjectID), render.Plain("  "), outcome)
		page.Indent(func() {
			page.Block(one.Stdout)
			page.Block(one.Stderr)
			page.Block(one.Error)
			for _, hint := range one.Hints {
				page.Labelled(render.Dim("hint:"), hint)
			}
		})
	}
	page.Line()
	page.Linef("%d succeeded, %d failed.", report.Summary.Succeeded, report.Summary.Failed)
}

func writeExecPlan(page *render.Page, report overview.FleetExec) {
	var rows []render.Row
	for _, one := range report.Projects {
		rows = append(rows, render.Cells(one.ProjectID, render.OrDash(one.ServerID), render.OrDash(one.BasePath), one.Command))
	}
	page.Table([]string{"project", "server", "folder", "would run"}, rows)
	for _, one := range report.Projects {
		writeFailure(page, one.ProjectID, one.Failure)
	}
}
