package recordcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/ports"
)

func projectSubject() subject {
	return subject{
		kind:   ports.KindProject,
		short:  "Keep the sites that you deploy to",
		sample: "east", sampleChange: "--base-path /var/www/east",
		deleteNote: "It leaves its fleets, and its secrets are deleted. Nothing on its server is touched.",
		columns:    []string{"id", "domain", "server_id", "base_path"},
	}
}

func (c Commands) projectGroup() *cobra.Command {
	of := projectSubject()
	show := c.showSpec(of)
	show.Long, show.Run = "It also tells what the project lacks before it can be deployed to.", c.showProject
	create := c.create(of, command.Spec{
		Use:  "create [ID] [DOMAIN]",
		Long: "A database.password in the spec goes to the secret store.",
		Example: `homeboy project create east east.example.com --server-id web --base-path /var/www/east
			homeboy project create --json @projects.json`,
		Flags: func(flags *pflag.FlagSet) {
			flags.String("server-id", "", "the `SERVER` that hosts it")
			flags.String("base-path", "", "its folder on the server, `PATH`")
			flags.String("table-prefix", "", "the `PREFIX` of its database tables")
		},
		CompleteFlags: map[string]cobra.CompletionFunc{"server-id": command.OfferValue(c.ids(ports.KindServer))},
	}, func(call command.Call, spec jsondoc.Value) (jsondoc.Value, error) {
		if domain := call.Arg(1); domain != "" {
			spec = spec.With("domain", jsondoc.NewString(domain))
		}
		return c.withFlags(call, of.kind, spec, "server-id", "base-path", "table-prefix"), needs(call, "ID")
	})
	return c.group(of, create, newCommand(show), c.set(of, nil, nil), c.remove(of), c.rename(of), c.linkGroup(), c.pinGroup())
}

type projectData struct {
	heading

	Entity         project.Project `json:"entity"`
	DeployReady    bool            `json:"deploy_ready"`
	DeployBlockers []string        `json:"deploy_blockers,omitempty"`
}

func (c Commands) showProject(ctx context.Context, call command.Call) (command.Result, error) {
	site, err := c.Catalog.Project(ctx, call.Args[0])
	if err != nil {
		return command.Result{}, err
	}
	blockers, err := c.Catalog.DeployBlockers(ctx, site, c.Builder.Deployable)
	return command.Result{
		Data: projectData{heading{call.Name, site.ID}, site, len(blockers) == 0, blockers},
		Text: func(page *render.Page) {
			writeEntity(page, site.Origin.Show(site))
			page.Line()
			if len(blockers) == 0 {
				page.Line(render.Good("Ready to deploy."))
			}
			for _, blocker := range blockers {
				page.Labelled(render.Warn("not ready:"), blocker)
			}
		},
	}, err
}

func (c Commands) remove(of subject) *cobra.Command {
	return newCommand(command.Spec{
		Use:      "remove [ID] [SPEC]",
		Short:    "Take items out of a project's arrays",
		Long:     "The spec has the shape of the project, with arrays that list the items to take out.",
		Example:  `homeboy project remove east '{"shared_tables": ["wp_users"]}'`,
		Effect:   command.Changes,
		Complete: command.Offer(c.ids(of.kind)),
		Flags:    func(flags *pflag.FlagSet) { flags.String(jsonFlag, "", "take the items from `SPEC`: "+specUsage) },
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			ref, spec, err := refAndSpec(call)
			if err != nil {
				return command.Result{}, err
			}
			outcome, err := c.Editor.Remove(ctx, of.kind, ref, spec)
			if len(outcome.Removed) == 0 {
				return edited(call, "Nothing to remove from", of, outcome), err
			}
			return edited(call, "Removed items from", of, outcome), err
		},
	})
}
