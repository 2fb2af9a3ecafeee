package deploycmd

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/build"
	"homeboy/domain/bulk"
	"homeboy/ports"
)

type buildData struct {
	Command string `json:"command"`
	build.Outcome
}

func (c Commands) build() *cobra.Command {
	var (
		request build.Request
		spec    string
	)
	return command.New(command.Spec{
		Use:   "build [PROJECT] [COMPONENT...]",
		Short: "Run the build of one component, or of many",
		Long: `The build runs in the component's folder. For one component the exit status is
the build's own; with none named, it is the component of the working folder.
For many, all are tried, and the status is 1 if any failed.`,
		Example: `homeboy build shop
			homeboy build shop --path ~/worktrees/shop-fix
			homeboy build site --all`,
		Effect: command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&request.Dir, "path", "", "build in `DIR` in place of the component's local_path")
			flags.BoolVar(&request.All, "all", false, "build every component of the project")
			flags.StringVar(&spec, "json", "", `components as a `+"`SPEC`"+`: {"component_ids": [...]}, @FILE or -`)
		},
		Complete: command.OfferMany(c.ids(ports.KindComponent, ports.KindProject)),
		Run: func(ctx context.Context, call command.Call) (_ command.Result, err error) {
			request.Words = call.Args
			if request.ComponentIDs, err = componentIDs(call, spec); err != nil {
				return command.Result{}, err
			}
			switch built, err := c.Builder.Run(ctx, request); {
			case err != nil:
				return command.Result{}, err
			case built.Many != nil:
				return command.Result{
					Data: built.Many, Exit: command.ExitIf(built.Many.Summary.Failed > 0),
					Text: func(page *render.Page) { writeBuilds(page, *built.Many) },
				}, nil
			default:
				return command.Result{
					Data: buildData{"build.run", *built.One}, Exit: built.One.ExitCode,
					Text: func(page *render.Page) { writeBuild(page, *built.One) },
				}, nil
			}
		},
	})
}

func writeBuild(page *render.Page, outcome build.Outcome) {
	page.Block(outcome.Stdout)
	page.Block(outcome.Stderr)
	page.Line(render.Plain(outcome.ComponentID+": "), buildVerdict(outcome))
}

func buildVerdict(outcome build.Outcome) render.Text {
	if outcome.Success {
		return render.Good("built")
	}
	return render.Bad(fmt.Sprintf("failed with exit status %d", outcome.ExitCode))
}

func writeBuilds(page *render.Page, report bulk.Report[build.Outcome]) {
	var rows []render.Row
	for _, item := range report.Results {
		if item.Err != nil {
			rows = append(rows, render.Row{render.Plain(item.ID), render.Bad(item.Err.Error())})
			continue
		}
		if rows = append(rows, render.Row{render.Plain(item.ID), buildVerdict(item.Outcome)}); !item.Outcome.Success {
			writeBuild(page, item.Outcome)
			page.Line()
		}
	}
	page.Table([]string{"component", "result"}, rows)
}
