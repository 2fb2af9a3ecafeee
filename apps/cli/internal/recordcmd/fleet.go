package recordcmd

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/ports"
)

const (
	projectFlag  = "project"
	projectsFlag = "projects"
)

func fleetSubject() subject {
	return subject{
		kind:   ports.KindFleet,
		short:  "Keep groups of projects, to operate them together",
		sample: "production", sampleChange: "--description 'Every live site'",
		deleteNote: "Its projects stay.",
		columns:    []string{"id", "project_ids", "description"},
	}
}

func (c Commands) fleetGroup() *cobra.Command {
	of := fleetSubject()
	create := c.create(of, command.Spec{
		Use:     "create [ID]",
		Long:    "Its projects must exist.",
		Example: "homeboy fleet create production --projects east,west --description 'Every live site'",
		Flags: func(flags *pflag.FlagSet) {
			flags.StringArrayP(projectsFlag, "p", nil, "its projects, as `A,B` (repeatable)")
			flags.StringP("description", "d", "", "what it is for, as `TEXT`")
		},
		CompleteFlags: map[string]cobra.CompletionFunc{projectsFlag: command.OfferValue(c.ids(ports.KindProject))},
	}, func(call command.Call, spec jsondoc.Value) (jsondoc.Value, error) {
		if call.Flags.Changed(projectsFlag) {
			spec = c.Catalog.Override(of.kind, spec, "project_ids", jsondoc.NewStrings(splitAtCommas(flagTexts(call, projectsFlag))))
		}
		return c.withFlags(call, of.kind, spec, "description"), needs(call, "ID")
	})
	return c.group(of, create, newCommand(c.showSpec(of)), c.set(of, nil, nil),
		c.membership("add", "Add a project to a fleet", c.Editor.AddToFleet),
		c.membership("remove", "Take a project out of a fleet", c.Editor.RemoveFromFleet),
		c.fleetProjects(), c.fleetComponents())
}

func splitAtCommas(lists []string) []string {
	ids := strings.Split(strings.Join(lists, ","), ",")
	for i, id := range ids {
		ids[i] = strings.TrimSpace(id)
	}
	return slices.DeleteFunc(ids, func(id string) bool { return id == "" })
}

func (c Commands) membership(verb, short string, use func(context.Context, string, ...string) (catalog.Outcome, error)) *cobra.Command {
	return newCommand(command.Spec{
		Use:      verb + " ID",
		Short:    short,
		Long:     "Doing it twice changes nothing.",
		Example:  "homeboy fleet " + verb + " production --project east",
		Effect:   command.Changes,
		Complete: command.Offer(c.ids(ports.KindFleet)),
		Flags: func(flags *pflag.FlagSet) {
			flags.StringArrayP(projectFlag, "p", nil, "the `PROJECT` to "+verb+" (repeatable)")
			_ = cobra.MarkFlagRequired(flags, projectFlag) // It fails only for a flag that is not declared.
		},
		CompleteFlags: map[string]cobra.CompletionFunc{projectFlag: command.OfferValue(c.ids(ports.KindProject))},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			outcome, err := use(ctx, call.Args[0], flagTexts(call, projectFlag)...)
			return edited(call, "Updated", fleetSubject(), outcome), err
		},
	})
}

type fleetProjectsData struct {
	heading

	Projects []project.Project `json:"projects"`
}

func (c Commands) fleetProjects() *cobra.Command {
	return newCommand(command.Spec{
		Use:      "projects ID",
		Short:    "List a fleet's projects",
		Example:  "homeboy fleet projects production",
		Effect:   command.Reads,
		Complete: command.Offer(c.ids(ports.KindFleet)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			group, err := c.Catalog.Fleet(ctx, call.Args[0])
			if err != nil {
				return command.Result{}, err
			}
			members, err := c.Catalog.FleetProjects(ctx, group)
			return command.Result{
				Data: fleetProjectsData{heading{call.Name, group.ID}, members},
				Text: func(page *render.Page) {
					writeRecords(page, projectSubject().columns, members, group.ID+" has no projects.")
				},
			}, err
		},
	})
}

type fleetComponentsData struct {
	heading

	Components catalog.Usage `json:"components"`
}

func (c Commands) fleetComponents() *cobra.Command {
	return newCommand(command.Spec{
		Use:      "components ID",
		Short:    "Show which of a fleet's projects use each component",
		Example:  "homeboy fleet components production",
		Effect:   command.Reads,
		Complete: command.Offer(c.ids(ports.KindFleet)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			group, err := c.Catalog.Fleet(ctx, call.Args[0])
			if err != nil {
				return command.Result{}, err
			}
			usage, err := c.Catalog.FleetComponents(ctx, group)
			return command.Result{
				Data: fleetComponentsData{heading{call.Name, group.ID}, usage},
				Text: func(page *render.Page) { writeUsage(page, usage) },
			}, err
		},
	})
}
