package overviewcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
	"homeboy/domain/health"
	"homeboy/domain/overview"
	"homeboy/ports"
)

type fleetStatusData struct {
	Command string `json:"command"`
	overview.FleetStatus
}

type projectStatusData struct {
	Command           string                      `json:"command"`
	ID                string                      `json:"id"`
	ServerID          string                      `json:"server_id,omitempty"`
	Health            *health.Health              `json:"health,omitempty"`
	ComponentVersions []overview.ComponentVersion `json:"component_versions,omitempty"`
	overview.Failure
	Warnings []string `json:"warnings,omitempty"`
}

type depthFlags struct{ cached, live, healthOnly bool }

func (f depthFlags) depth() (overview.Depth, error) {
	switch {
	case f.cached && (f.live || f.healthOnly):
		return 0, fault.Invalid("cached", "--cached connects to nothing, so it cannot go with --live or --health-only")
	case f.healthOnly:
		return overview.HealthOnly, nil
	case f.live:
		return overview.LiveAndHealth, nil
	}
	return overview.LocalVersions, nil
}

func (h Hosts) fleetStatus() *cobra.Command {
	var asked depthFlags
	return command.New(command.Spec{
		Use:   "status ID",
		Short: "Show the versions of a fleet's components, and its servers' health",
		Long:  "Without --live or --health-only, the versions are the local ones and nothing connects.",
		Example: `homeboy fleet status production
			homeboy fleet status production --live`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&asked.cached, "cached", false, "show the local versions, as is the default")
			flags.BoolVar(&asked.live, "live", false, "read versions and health on the servers")
			flags.BoolVar(&asked.healthOnly, "health-only", false, "read only the servers' health")
		},
		Complete: h.offer(ports.KindFleet),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			depth, err := asked.depth()
			if err != nil {
				return command.Result{}, err
			}
			status, err := h.Overview.FleetStatus(ctx, call.Arg(0), depth)
			return command.Result{
				Data: fleetStatusData{call.Name, status},
				Text: func(page *render.Page) { writeStatuses(page, status.Projects, depth) },
			}, err
		},
	})
}

func (h Hosts) projectStatus() *cobra.Command {
	asked := depthFlags{live: true}
	return command.New(command.Spec{
		Use:   "status ID",
		Short: "Show a project's live versions, and its server's health",
		Long:  "A part that is unavailable is said to be so, and the exit status stays 0.",
		Example: `homeboy project status site
			homeboy project status site --health-only`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&asked.healthOnly, "health-only", false, "read only the server's health")
		},
		Complete: h.offer(ports.KindProject),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			depth, err := asked.depth()
			if err != nil {
				return command.Result{}, err
			}
			status, err := h.Overview.ProjectStatus(ctx, call.Arg(0), depth)
			return command.Result{
				Data: projectStatusData{call.Name, status.ProjectID, status.ServerID, status.Health, status.Components, status.Failure, status.Warnings},
				Text: func(page *render.Page) { writeStatuses(page, []overview.ProjectStatus{status}, depth) },
			}, err
		},
	})
}
