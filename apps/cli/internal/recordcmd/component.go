package recordcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/ports"
)

func componentSubject() subject {
	return subject{
		kind:   ports.KindComponent,
		short:  "Keep the plugins, themes and packages that you ship",
		sample: "shop", sampleChange: "--build-command 'npm run build'",
		deleteNote: "One that a project uses is refused. Its source folder is not touched.",
		columns:    []string{"id", "local_path", "remote_path", "build_artifact"},
	}
}

func (c Commands) componentGroup() *cobra.Command {
	of := componentSubject()
	show := c.showSpec(of)
	show.Use, show.Long = "show [ID]", "With no ID, it is the component of the working folder."
	create := c.create(of, command.Spec{
		Use:  "create [ID]",
		Long: "With no ID, the id is the slug of the name of --local-path. With no version targets given or in its homeboy.json, they are detected.",
		Example: `homeboy component create --local-path ~/code/shop --remote-path wp-content/plugins/shop --build-artifact build/shop.zip
			homeboy component create --json @components.json --skip-existing`,
		Flags: componentFlags,
	}, c.fillNewComponent)
	return c.group(of, create, newCommand(show), c.set(of, componentFlags, c.fillComponent),
		c.rename(of), c.addVersionTarget(), c.componentProjects(), c.shared())
}

func (c Commands) addVersionTarget() *cobra.Command {
	var target component.VersionTarget
	return newCommand(command.Spec{
		Use:      "add-version-target ID FILE PATTERN",
		Short:    "Add a place where a component's version is written",
		Long:     "PATTERN is a regular expression whose first group is the version. A target that is already there is not repeated.",
		Example:  `homeboy component add-version-target shop shop.php 'Version:\s*([0-9.]+)'`,
		Effect:   command.Changes,
		Complete: command.Offer(c.ids(ports.KindComponent), nil),
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&target.MayLag, "may-lag", false, "let it hold another version until a release sets it")
			flags.BoolVar(&target.FinalOnly, "final-only", false, "let it lag, and keep prereleases out of it, as for a Stable tag")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if call.Args[2] == "" {
				return command.Result{}, fault.Invalid("pattern", "the pattern is empty")
			}
			target.File, target.Pattern = call.Args[1], call.Args[2]
			outcome, err := c.Editor.AddVersionTarget(ctx, call.Args[0], target)
			return edited(call, "Updated", componentSubject(), outcome), err
		},
	})
}

type componentProjectsData struct {
	heading

	ProjectIDs []string          `json:"project_ids"`
	Projects   []project.Project `json:"projects"`
}

func (c Commands) componentProjects() *cobra.Command {
	return newCommand(command.Spec{
		Use:      "projects [ID]",
		Short:    "List the projects that use a component",
		Example:  "homeboy component projects shop",
		Effect:   command.Reads,
		Complete: command.Offer(c.ids(ports.KindComponent)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			id, users, err := c.Catalog.ComponentProjects(ctx, call.Arg(0))
			return command.Result{
				Data: componentProjectsData{heading{call.Name, id}, projectIDs(users), users},
				Text: func(page *render.Page) {
					writeRecords(page, projectSubject().columns, users, "No project uses "+id+".")
				},
			}, err
		},
	})
}

type sharedData struct {
	heading

	Shared catalog.Usage `json:"shared"`
}

func (c Commands) shared() *cobra.Command {
	return newCommand(command.Spec{
		Use:      "shared [ID]",
		Short:    "Show which projects use each linked component",
		Example:  "homeboy component shared\nhomeboy component shared shop",
		Effect:   command.Reads,
		Complete: command.Offer(c.ids(ports.KindComponent)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			id, usage, err := c.usageOf(ctx, call.Arg(0))
			return command.Result{
				Data: sharedData{heading{call.Name, id}, usage},
				Text: func(page *render.Page) { writeUsage(page, usage) },
			}, err
		},
	})
}

func (c Commands) usageOf(ctx context.Context, ref string) (string, catalog.Usage, error) {
	if ref == "" {
		usage, err := c.Catalog.Shared(ctx)
		return "", usage, err
	}
	id, users, err := c.Catalog.ComponentProjects(ctx, ref)
	return id, catalog.Usage{id: projectIDs(users)}, err
}

func projectIDs(projects []project.Project) []string {
	ids := make([]string, len(projects))
	for i, site := range projects {
		ids[i] = site.ID
	}
	return ids
}
