package deploycmd

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/deploy"
	"homeboy/domain/fault"
	"homeboy/ports"
)

type historyData struct {
	Command string `json:"command"`
	deploy.History
}

type unlockData struct {
	Command string `json:"command"`
	deploy.Unlocked
}

type rollbackData struct {
	Command   string          `json:"command"`
	ProjectID string          `json:"project_id"`
	Results   []deploy.Result `json:"results"`
	Summary   deploy.Summary  `json:"summary"`
}

type fleetRollbackData struct {
	Command      string                 `json:"command"`
	ComponentIDs []string               `json:"component_ids"`
	Projects     []deploy.ProjectResult `json:"projects"`
	Summary      deploy.ProjectsSummary `json:"summary"`
}

func aimOf(call command.Call) deploy.Aim {
	return deploy.Aim{Project: call.Arg(0), Component: call.Arg(1)}
}

func (c Commands) offerAim() cobra.CompletionFunc {
	return command.Offer(c.ids(ports.KindProject), c.ids(ports.KindComponent))
}

func (c Commands) history() *cobra.Command {
	return command.New(command.Spec{
		Use:      "history PROJECT [COMPONENT]",
		Short:    "List the releases that a project's server remembers",
		Example:  "homeboy history site shop",
		Effect:   command.Reads,
		Complete: c.offerAim(),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			history, err := c.Deployer.History(ctx, aimOf(call))
			return command.Result{Data: historyData{call.Name, history}, Text: func(page *render.Page) { writeHistory(page, history) }}, err
		},
	})
}

func writeHistory(page *render.Page, history deploy.History) {
	const shortHash = 7
	var rows []render.Row
	for _, release := range history.Releases {
		files := render.Dim("pruned")
		if release.Live {
			files = render.Good("live")
		} else if release.Kept {
			files = render.Plain("kept")
		}
		rows = append(rows, append(render.Cells(
			release.ComponentID, strconv.Itoa(release.Number), render.OrDash(release.Version), render.OrDash(release.Commit[:min(len(release.Commit), shortHash)]),
			render.OrDash(release.Origin), render.OrDash(shortDigest(string(release.Digest))), release.Who, release.When.Local().Format("2006-01-02 15:04"),
		), statusText(string(release.Outcome)), files))
	}
	if len(rows) == 0 {
		page.Linef("The server of %s has no record of a deploy.", history.ProjectID)
		return
	}
	page.Table([]string{"component", "release", "version", "commit", "origin", "digest", "who", "when", "outcome", "files"}, rows)
}

func (c Commands) unlock() *cobra.Command {
	return command.New(command.Spec{
		Use:   "unlock PROJECT COMPONENT",
		Short: "Break the lock on a target, and say whose it was",
		Long: `A lock frees itself when its deploy ends or its link drops, so this is for a
deploy that is stuck. If that deploy goes on, it can no longer switch or roll back.`,
		Example:  "homeboy unlock site shop",
		Effect:   command.Changes,
		Complete: c.offerAim(),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if call.Arg(1) == "" {
				return command.Result{}, fault.Missing("COMPONENT")
			}
			unlocked, err := c.Deployer.Unlock(ctx, aimOf(call))
			return command.Result{Data: unlockData{call.Name, unlocked}, Text: func(page *render.Page) {
				if unlocked.WasLocked {
					page.Linef("Broke the lock held by %s.", unlocked.Holder)
					page.Line(render.Warn("If that deploy is still running, it can no longer switch or roll back: check the site."))
				} else {
					page.Linef("%s was not locked on %s.", unlocked.ComponentID, unlocked.ProjectID)
				}
			}}, err
		},
	})
}

func (c Commands) rollback() *cobra.Command {
	var request deploy.RollbackRequest
	return command.New(command.Spec{
		Use:   "rollback [PROJECT] COMPONENT",
		Short: "Switch back to a release that the server has kept",
		Long: `This has the lock, the drift check, the hooks and the health checks of a deploy,
and uploads nothing. Preserved paths stay as they are. Each rollback goes one
good release further back.`,
		Example: `homeboy rollback site shop
			homeboy rollback site shop --to 12
			homeboy rollback shop --fleet production`,
		Effect: command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.IntVar(&request.To, "to", 0, "go to release `N` in place of the previous good one")
			flags.StringVarP(&request.Fleet, "fleet", "f", "", "roll back the projects of fleet `ID`")
			flags.StringSliceVar(&request.Projects, "projects", nil, "roll back the projects `A,B`")
			flags.BoolVarP(&request.Shared, "shared", "s", false, "roll back every project that uses the component")
			flags.BoolVar(&request.DryRun, "dry-run", false, "report where each project would go, and change nothing")
			changeFlags(flags, &request.Terms, &request.Pace)
		},
		Complete: command.OfferMany(c.ids(ports.KindProject, ports.KindComponent)),
		CompleteFlags: map[string]cobra.CompletionFunc{
			"projects": command.OfferValue(c.ids(ports.KindProject)), "fleet": command.OfferValue(c.ids(ports.KindFleet)),
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if request.Words = call.Args; call.Flags.Changed("to") && request.To < 1 {
				return command.Result{}, fault.Invalid("to", "releases are numbered from 1")
			}
			report, err := c.Deployer.Rollback(ctx, request)
			return reported(report, err, func() any {
				if only := report.Projects[0]; !report.Many {
					return rollbackData{"rollback.run", only.ProjectID, only.Results, only.Summary}
				}
				return fleetRollbackData{"rollback.run_multi", report.ComponentIDs, report.Projects, report.Summary}
			})
		},
	})
}
