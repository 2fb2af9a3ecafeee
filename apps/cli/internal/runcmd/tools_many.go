package runcmd

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
	"homeboy/domain/overview"
	"homeboy/domain/tool"
)

// spread holds the flags that run a tool for more than one site.
type spread struct {
	fleet    string
	allSites bool
}

func (s *spread) declare(flags *pflag.FlagSet) {
	flags.StringVar(&s.fleet, "fleet", "", "run it for each project of the fleet `ID`")
	flags.BoolVar(&s.allSites, "all-sites", false, "run it for each site of a network")
}

func (s *spread) checkArgs(cmd *cobra.Command, args []string) error {
	switch {
	case cmd.Flags().Changed("fleet") && s.fleet == "":
		return fault.Invalid("fleet", "--fleet is empty").Hint("Name a fleet, or leave it out.")
	case s.fleet == "" && len(args) == 0:
		return fault.Missing("TARGET")
	}
	return nil
}

type manyData struct {
	Command string `json:"command"`
	overview.ToolRuns
}

func (t Tools) runOnMany(ctx context.Context, call command.Call, offer tool.Offer, over spread) (command.Result, error) {
	request := overview.ToolRequest{Offer: offer, Fleet: over.fleet, AllSites: over.allSites, Args: call.Args}
	if over.fleet == "" {
		request.Project, request.Args = call.Args[0], call.Args[1:]
	}
	if !call.InIsTerminal() {
		request.Input = call.In
	}
	runs, err := t.Overview.RunTool(ctx, request)
	return command.Result{
		Data: manyData{"cli.run", runs}, Exit: command.ExitIf(runs.Summary.Failed > 0),
		Text: func(page *render.Page) { writeRuns(page, runs, over.allSites) },
	}, err
}

func writeRuns(page *render.Page, runs overview.ToolRuns, withDomains bool) {
	for _, one := range runs.Projects {
		label, outcome := one.ProjectID, render.Good("ok")
		if withDomains && one.Domain != "" {
			label += " " + one.Domain
		}
		if one.Outcome == nil {
			outcome = render.Bad("failed")
		} else if one.ExitCode != 0 {
			outcome = render.Bad(fmt.Sprintf("exit %d", one.ExitCode))
		}
		page.Line(render.Strong(label), render.Plain("  "), outcome)
		page.Indent(func() {
			if one.Outcome != nil {
				page.Block(one.Stdout)
				page.Block(one.Stderr)
			}
			page.Block(one.Error)
			for _, hint := range one.Hints {
				page.Labelled(render.Dim("hint:"), hint)
			}
		})
	}
	page.Line()
	page.Linef("%d succeeded, %d failed.", runs.Summary.Succeeded, runs.Summary.Failed)
}
