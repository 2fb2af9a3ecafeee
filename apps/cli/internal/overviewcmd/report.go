package overviewcmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
	"homeboy/domain/overview"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

type reportData struct {
	Command string `json:"command"`
	overview.FleetReport
}

func (h Hosts) fleetReport() *cobra.Command {
	var file string
	return command.New(command.Spec{
		Use:   "report ID --html FILE",
		Short: "Write a fleet's health, versions, drift and last deploys to one web page",
		Long: `The page needs no network, and has the sites in trouble first. The exit status is 0
once it is written, whatever it says.`,
		Example: "homeboy fleet report production --html fleet.html",
		Effect:  command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&file, "html", "", "write the page to `FILE`")
		},
		Complete: h.offer(ports.KindFleet),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if file == "" || strings.HasPrefix(file, "-") {
				return command.Result{}, fault.Missing("--html").Hint("Say where the page goes, as in: --html fleet.html")
			}
			report, err := h.Overview.Report(ctx, call.Arg(0), call.Workstation.Abs(file))
			return command.Result{Data: reportData{call.Name, report}, Text: func(page *render.Page) { writeReport(page, report) }}, err
		},
	})
}

func writeReport(page *render.Page, report overview.FleetReport) {
	field := func(verdict overview.Verdict, style func(string) render.Text) render.Field {
		var ids []string
		for _, one := range report.With(verdict) {
			ids = append(ids, one.ProjectID)
		}
		return render.Field{Name: verdict.Label(), Value: style(phrase.FirstFew(ids))}
	}
	page.Fields(field(overview.VerdictFailing, render.Bad), field(overview.VerdictAttention, render.Warn), field(overview.VerdictFine, render.Good))
	page.Linef("Wrote %s.", report.HTML)
}
