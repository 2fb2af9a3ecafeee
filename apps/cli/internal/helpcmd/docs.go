package helpcmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/fault"
	"homeboy/domain/manual"
)

type pageData struct {
	Command string `json:"command"`
	manual.Page
}

type topicsData struct {
	Command string   `json:"command"`
	Topics  []string `json:"topics"`
}

func (c Commands) docs() *cobra.Command {
	var listTopics bool
	return command.Group(command.Spec{
		Use:   "docs [TOPIC]",
		Short: "Print a page of the manual, as Markdown",
		Long:  "A command's name is a topic too. With no topic, it prints the index.",
		Example: `homeboy docs
			homeboy docs output
			homeboy docs schemas/component-schema`,
		Effect:   command.Reads,
		Flags:    func(flags *pflag.FlagSet) { flags.BoolVar(&listTopics, "list", false, "list the topics, one a line") },
		Complete: c.completeTopic,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			switch {
			case listTopics && len(call.Args) > 0:
				return command.Result{}, fault.Invalid("list", "--list takes no topic").Hint("Leave out either --list or %q.", call.Arg(0))
			case listTopics:
				return c.topics(ctx, call)
			}
			page, err := c.manual(call.Root).Find(call.Arg(0))
			return command.Result{Data: pageData{call.Name, page}, Raw: []byte(page.Content)}, err
		},
	}, command.New(command.Spec{
		Use:      "list",
		Short:    "List the manual's topics, one a line",
		Example:  "homeboy docs list",
		Effect:   command.Reads,
		Complete: command.Offer(),
		Run:      c.topics,
	}), c.docsAudit(), c.docsMap(), c.docsGenerate())
}

func (c Commands) topics(_ context.Context, call command.Call) (command.Result, error) {
	topics, err := c.manual(call.Root).Topics()
	return command.Result{Data: topicsData{"docs.list", topics}, Raw: []byte(strings.Join(topics, "\n") + "\n")}, err
}

func (c Commands) completeTopic(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	topics := func(context.Context) ([]string, error) { return c.manual(cmd.Root()).Topics() }
	return command.Offer(topics)(cmd, args, typed)
}

func (c Commands) manual(root *cobra.Command) manual.Manual {
	return manual.Manual{Written: c.Pages, Commands: describe(root).Commands, Extensions: c.Extensions.Docs()}
}
