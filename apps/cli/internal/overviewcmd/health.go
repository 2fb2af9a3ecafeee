package overviewcmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/deploy"
	"homeboy/domain/deploy/proof"
	"homeboy/domain/overview"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

type healthData struct {
	Command string `json:"command"`
	overview.FleetHealth
}

func (h Hosts) fleetHealth() *cobra.Command {
	return command.New(command.Spec{
		Use:   "health ID",
		Short: "Check that each of a fleet's sites works",
		Long: `It loads each site, fetches its pages, runs its health_check and reads its
certificate. The exit status is 1 if a check fails, or a site could not be checked.`,
		Example:  "homeboy fleet health production",
		Effect:   command.RunsScripts,
		Complete: h.offer(ports.KindFleet),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			health, err := h.Overview.Health(ctx, call.Arg(0))
			return command.Result{
				Data: healthData{call.Name, health}, Exit: command.ExitIf(health.Summary.Unhealthy > 0),
				Text: func(page *render.Page) { writeFleetHealth(page, health) },
			}, err
		},
	})
}

func writeFleetHealth(page *render.Page, health overview.FleetHealth) {
	var rows []render.Row
	for _, site := range health.Projects {
		named := map[proof.Outcome][]string{}
		for _, one := range site.Checks {
			if one.Check != deploy.CertificateCheck {
				named[one.Outcome] = append(named[one.Outcome], one.Check)
			}
		}
		verdict := render.Good("healthy")
		if site.Error != "" {
			verdict = render.Bad("not checked")
		} else if !site.Healthy {
			verdict = render.Bad("failing")
		}
		row := render.Row{render.Plain(site.ProjectID), verdict, certificateCell(site)}
		for _, outcome := range []proof.Outcome{proof.Failed, proof.Skipped, proof.Passed} {
			row = append(row, render.Plain(render.OrDash(strings.Join(named[outcome], ", "))))
		}
		rows = append(rows, row)
	}
	page.Table([]string{"project", "health", "certificate", "failed", "skipped", "passed"}, rows)
	page.Line()
	page.Linef("%d of %s healthy.", health.Summary.Healthy, phrase.Count(health.Summary.Total, "site is", "sites are"))
	for _, site := range health.Projects {
		if !site.Healthy {
			page.Problem(site.ProjectID, strings.Join(site.Problems(), "\n"), site.Hints)
		}
		for _, warning := range site.Warnings() {
			page.Labelled(render.Warn(site.ProjectID+":"), warning)
		}
	}
}

func certificateCell(site overview.ProjectHealth) render.Text {
	check, seen := site.Certificate()
	switch {
	case !seen:
		return render.Plain("-")
	case check.Outcome == proof.Failed:
		return render.Bad(check.Remaining())
	case check.Warning:
		return render.Warn(check.Remaining())
	}
	return render.Plain(check.Remaining())
}
