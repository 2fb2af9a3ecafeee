package runcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/discovery"
	"homeboy/ports"
)

// Discovery builds `discover`, which joins `project`.
type Discovery struct {
	Finder *discovery.Finder
}

type surveyData struct {
	Command string `json:"command"`
	discovery.Survey
}

// All returns the command.
func (d Discovery) All() []*cobra.Command {
	var (
		create bool
		search []string
	)
	return []*cobra.Command{command.New(command.Spec{
		Use:     "discover SERVER",
		Short:   "Find the sites on a server",
		Long:    "Each installed or bundled extension that knows a kind of site searches for it.",
		Example: "homeboy project discover web\nhomeboy project discover web --create",
		Effect:  command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&create, "create", false, "make a project for each site that has none")
			flags.StringArrayVar(&search, "search", nil, "look for sites under this `DIR` of the server too; may be repeated")
		},
		Complete: command.Offer(recordcmd.IDs(d.Finder.Catalog, ports.KindServer)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			survey, err := d.Finder.DiscoverUnder(ctx, call.Arg(0), search, create)
			return command.Result{Data: surveyData{call.Name, survey}, Text: func(page *render.Page) { writeSurvey(page, survey) }}, err
		},
	})}
}

func writeSurvey(page *render.Page, survey discovery.Survey) {
	if len(survey.Sites) == 0 {
		page.Linef("No sites were found on %s. Name another folder to look in with --search DIR.", survey.ServerID)
		return
	}
	var rows []render.Row
	missing := false
	for _, site := range survey.Sites {
		project := site.ProjectID
		if site.Created {
			project += " (new)"
		}
		missing = missing || project == ""
		rows = append(rows, render.Cells(site.Name, render.OrDash(site.Domain), site.BasePath, site.ExtensionID, project))
	}
	page.Table([]string{"NAME", "DOMAIN", "BASE PATH", "EXTENSION", "PROJECT"}, rows)
	if missing {
		page.Linef("Make the missing projects with: homeboy project discover %s --create", survey.ServerID)
	}
}
