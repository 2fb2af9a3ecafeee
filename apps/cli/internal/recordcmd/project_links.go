package recordcmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/ports"
)

type linksData struct {
	heading

	Components linksAction `json:"components"`
}

type linksAction struct {
	Action string `json:"action"`
	catalog.Links
}

// linker is the use case of a `project components` command.
type linker func(ctx context.Context, call command.Call) (catalog.Links, error)

func (c Commands) linkGroup() *cobra.Command {
	projects := c.ids(ports.KindProject)
	many := command.OfferMany(projects, c.ids(ports.KindComponent))
	return command.Group(command.Spec{
		Use: "components", Short: "Link components to a project", Example: "homeboy project components add east shop theme",
	},
		linkCommand(command.Spec{
			Use: "list PROJECT", Short: "List a project's components, as they are within it",
			Example: "homeboy project components list east", Effect: command.Reads, Complete: command.Offer(projects),
		}, byProject(c.Catalog.Links)),
		linkCommand(command.Spec{
			Use: "add PROJECT [ID...]", Short: "Link components, after those already there",
			Example: "homeboy project components add east shop theme", Effect: command.Changes, Complete: many,
		}, byIDs(c.Editor.Link)),
		linkCommand(command.Spec{
			Use: "set PROJECT [ID...]", Short: "Replace the linked components, or with --json the attached ones",
			Example: `homeboy project components set east theme shop
				homeboy project components set east --json '[{"id": "shop", "local_path": "~/code/shop"}]'`,
			Effect: command.Changes, Complete: many,
			Flags: func(flags *pflag.FlagSet) {
				flags.String(jsonFlag, "", "take an array of {id, local_path} from `SPEC`: "+specUsage)
			},
		}, c.setLinks),
		linkCommand(command.Spec{
			Use: "remove PROJECT [ID...]", Short: "Unlink or detach components",
			Example: "homeboy project components remove east theme", Effect: command.Changes, Complete: many,
		}, byIDs(c.Editor.Unlink)),
		linkCommand(command.Spec{
			Use: "clear PROJECT", Short: "Unlink and detach every component",
			Example: "homeboy project components clear east", Effect: command.Changes, Complete: command.Offer(projects),
		}, byProject(c.Editor.ClearLinks)),
		linkCommand(command.Spec{
			Use: "attach-path PROJECT DIR", Aliases: []string{"attach_path"},
			Short:   "Attach the repository that a folder's homeboy.json describes",
			Example: "homeboy project components attach-path east ~/code/shop", Effect: command.Changes, Complete: command.Offer(projects, nil),
		}, func(ctx context.Context, call command.Call) (catalog.Links, error) {
			return c.Editor.Attach(ctx, call.Args[0], call.Args[1])
		}),
	)
}

func byProject(use func(context.Context, string) (catalog.Links, error)) linker {
	return func(ctx context.Context, call command.Call) (catalog.Links, error) { return use(ctx, call.Args[0]) }
}

func byIDs(use func(context.Context, string, []string) (catalog.Links, error)) linker {
	return func(ctx context.Context, call command.Call) (catalog.Links, error) {
		return use(ctx, call.Args[0], call.Args[1:])
	}
}

func (c Commands) setLinks(ctx context.Context, call command.Call) (catalog.Links, error) {
	argument, given := givenFlag(call, jsonFlag)
	if !given {
		return c.Editor.SetLinks(ctx, call.Args[0], call.Args[1:])
	}
	if len(call.Args) > 1 {
		return catalog.Links{}, fault.Invalid("args", "ids set the links and --json sets the attachments").Hint("Give one of them at a time.")
	}
	spec, err := readSpec(call, argument)
	if err != nil {
		return catalog.Links{}, err
	}
	return c.Editor.SetAttachments(ctx, call.Args[0], spec)
}

func linkCommand(spec command.Spec, use linker) *cobra.Command {
	spec.Run = func(ctx context.Context, call command.Call) (command.Result, error) {
		links, err := use(ctx, call)
		name := strings.ReplaceAll(call.Name, "-", "_")
		return command.Result{
			Data: linksData{heading{name, links.ProjectID}, linksAction{lastWord(name), links}},
			Text: func(page *render.Page) {
				writeRecords(page, componentSubject().columns, links.Components, links.ProjectID+" has no components.")
			},
		}, err
	}
	return newCommand(spec)
}

func lastWord(commandName string) string { return commandName[strings.LastIndex(commandName, ".")+1:] }
