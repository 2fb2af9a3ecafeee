package deploycmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/deploy"
	"homeboy/ports"
)

type promoteData struct {
	manyProjectsData
	Source *deploy.Promoted `json:"source"`
}

func (c Commands) promote() *cobra.Command {
	var request deploy.PromoteRequest
	projects := command.OfferValue(c.ids(ports.KindProject))
	return command.New(command.Spec{
		Use:   "promote COMPONENT",
		Short: "Put the files that are live on one project live on others",
		Long: `The files are read from the source once, checked against its record, and then
installed as any deploy is. Nothing is built, and no checkout is needed. What the
source's server owns stays there, and a source with drift is refused.

See: homeboy docs deploying`,
		Example: `homeboy promote shop --from staging --to live
			homeboy promote shop --from staging --fleet production --canary 1`,
		Effect: command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&request.From, "from", "", "take the files from project `ID`")
			flags.StringSliceVar(&request.To, "to", nil, "promote to the projects `A,B`")
			flags.StringVarP(&request.Fleet, "fleet", "f", "", "promote to the projects of fleet `ID`, apart from the source")
			flags.BoolVar(&request.DryRun, "dry-run", false, "check the source, report what would change, and change nothing")
			flags.BoolVar(&request.AllowDowngrade, "allow-downgrade", false, "replace a higher live version")
			command.MarkEffect(flags, "allow-downgrade", command.Changes)
			changeFlags(flags, &request.Terms, &request.Pace)
		},
		Complete:      command.Offer(c.ids(ports.KindComponent)),
		CompleteFlags: map[string]cobra.CompletionFunc{"from": projects, "to": projects, "fleet": command.OfferValue(c.ids(ports.KindFleet))},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request.Component = call.Arg(0)
			report, err := c.Deployer.Promote(ctx, request)
			return reported(report, err, func() any {
				return promoteData{manyProjectsData{
					Command: "promote.run", ComponentIDs: report.ComponentIDs, DryRun: request.DryRun, Projects: report.Projects, Summary: report.Summary,
				}, report.Source}
			})
		},
	})
}
