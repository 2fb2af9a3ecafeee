// Package setupcmd builds the command that prepares a first deploy.
package setupcmd

import (
	"context"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/discovery"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// Commands builds `setup`.
type Commands struct {
	Setup *discovery.Setup
}

type planData struct {
	Command string `json:"command"`
	discovery.Plan
}

// All returns the command.
func (c Commands) All() []*cobra.Command {
	var request discovery.Request
	return []*cobra.Command{command.New(command.Spec{
		Use:   "setup HOST",
		Short: "Set up this plugin or theme for deploys to the sites of a server",
		Long: `HOST is [USER@]HOST, as for ssh, or the id of a server. Run in a checkout, it
registers the server, its sites and the checkout, and links the checkout to each
site that has it. It writes your config, and nothing in the checkout or on the
server. At a terminal it shows the plan, offers the other sites, and asks.`,
		Example: "homeboy setup deploy@web.example.com\nhomeboy setup web.example.com --port 2222 --search /data/sites --yes",
		Effect:  command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.IntVar(&request.Port, "port", 0, "the server's SSH port, if not the usual one")
			flags.StringArrayVar(&request.Search, "search", nil, "look for sites under this `DIR` of the server too; may be repeated")
			flags.BoolVarP(&request.Yes, "yes", "y", false, "accept the plan without asking")
		},
		Complete: command.Offer(recordcmd.IDs(c.Setup.Finder.Catalog, ports.KindServer)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request.Address = call.Arg(0)
			plan, err := c.Setup.Run(ctx, request)
			return command.Result{Data: planData{call.Name, plan}, Exit: command.ExitIf(plan.Declined), Text: func(page *render.Page) { writePlan(page, plan) }}, err
		},
	})}
}

func writePlan(page *render.Page, plan discovery.Plan) {
	if plan.Declined {
		page.Linef("Nothing was saved.")
		return
	}
	var rows []render.Row
	for _, site := range plan.Sites {
		linked, details := "no", "it does not have "+plan.Component.ID
		if site.Deploys() {
			linked, details = "yes", site.RemotePath
		} else if site.Reason != "" {
			details = site.Reason
		}
		rows = append(rows, render.Cells(site.ProjectID, render.OrDash(site.Domain), site.BasePath, linked, details))
	}
	page.Table([]string{"PROJECT", "DOMAIN", "BASE PATH", "LINKED", "DETAILS"}, rows)
	if !plan.Changed {
		page.Linef("All of this was set up already.")
	}
	id := shell.Quote(plan.Component.ID)
	if slices.ContainsFunc(plan.Sites, func(site discovery.PlannedSite) bool { return !site.Deploys() }) {
		page.Linef("Link another site with: homeboy project components add PROJECT %s", id)
	}
	if slices.ContainsFunc(plan.Sites, discovery.PlannedSite.Deploys) {
		page.Linef("Deploy with: homeboy deploy %s --shared", id)
	}
}
