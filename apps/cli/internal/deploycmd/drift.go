package deploycmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/deploy"
	"homeboy/domain/fault"
	"homeboy/domain/overview"
	"homeboy/ports"
)

type driftData struct {
	Command string `json:"command"`
	deploy.Drift
}

func (c Commands) drift() *cobra.Command {
	var request deploy.DriftRequest
	var fleet string
	return command.New(command.Spec{
		Use:   "drift [PROJECT] [COMPONENT]",
		Short: "List, show or fetch the files that were edited on a server",
		Long: `Live files are compared with the record of their deploy. The exit status is 1 if
there are edits that were not pulled, or a live component that has no record.
With --fleet, give no PROJECT.`,
		Example: `homeboy drift site
			homeboy drift site shop --diff
			homeboy drift site shop --pull
			homeboy drift --fleet production shop`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&request.Diff, "diff", false, "show each edit as a unified diff")
			flags.BoolVar(&request.Pull, "pull", false, "copy the edits into the component's clean working tree")
			flags.StringVar(&fleet, "fleet", "", "look at each project of the fleet `ID`")
			command.MarkEffect(flags, "pull", command.Changes)
		},
		Complete:      c.offerAim(),
		CompleteFlags: map[string]cobra.CompletionFunc{"fleet": command.OfferValue(c.ids(ports.KindFleet))},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if call.Flags.Changed("fleet") {
				return c.fleetDrift(ctx, call, fleet, request)
			}
			if !call.Has(0) {
				return command.Result{}, fault.Missing("PROJECT").Hint("Name a project, or use --fleet.")
			}
			request.Aim = aimOf(call)
			drift, err := c.Deployer.Drift(ctx, request)
			return command.Result{
				Data: driftData{call.Name, drift}, Exit: command.ExitIf(drift.Unresolved()),
				Text: func(page *render.Page) { writeDrift(page, drift) },
			}, err
		},
	})
}

type fleetDriftData struct {
	Command string `json:"command"`
	overview.FleetDrift
}

func (c Commands) fleetDrift(ctx context.Context, call command.Call, fleet string, request deploy.DriftRequest) (command.Result, error) {
	if call.Has(0) && call.Has(1) {
		return command.Result{}, fault.Invalid("project", "--fleet takes the place of a project").Hint("Name only the component.")
	}
	request.Component = call.Arg(0) + call.Arg(1)
	drift, err := c.Overview.Drift(ctx, fleet, request)
	return command.Result{
		Data: fleetDriftData{call.Name, drift}, Exit: command.ExitIf(drift.Unresolved()),
		Text: func(page *render.Page) {
			for _, site := range drift.Projects {
				switch {
				case site.Error != "":
					page.Problem(site.ProjectID, site.Error, site.Hints)
				case site.Skipped != "":
					page.Heading(site.ProjectID)
					page.Indent(func() { page.Line(render.Dim("Skipped: " + site.Skipped + ".")) })
				default:
					page.Heading(site.ProjectID)
					page.Indent(func() { writeDrift(page, site.Drift) })
				}
			}
		},
	}, err
}

func writeDrift(page *render.Page, drift deploy.Drift) {
	var rows []render.Row
	for _, edit := range drift.Edits {
		if edit.Diff != "" {
			page.Diff(edit.Diff)
			page.Line()
		}
		var notes []string
		if edit.PulledTo != "" {
			notes = append(notes, "pulled to "+edit.PulledTo)
		}
		if edit.Note != "" {
			notes = append(notes, edit.Note)
		}
		rows = append(rows, render.Row{
			render.Plain(edit.ComponentID), render.Warn(string(edit.Change)), render.Plain(edit.Path), render.Plain(strings.Join(notes, "; ")),
		})
	}
	for _, id := range drift.Unrecorded {
		rows = append(rows, render.Row{render.Plain(id), render.Warn("unknown"), render.Plain("-"), render.Plain("no record of its deploy")})
	}
	if len(rows) == 0 {
		page.Line(render.Good("Nothing was edited on the server."))
		return
	}
	page.Table([]string{"component", "change", "path", ""}, rows)
}
