package runcmd

import (
	"context"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/extension"
	"homeboy/domain/extensionrun"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

func (c Commands) action(under group) *cobra.Command {
	var project, data string
	return command.New(command.Spec{
		Use:     "action ID ACTION",
		Short:   "Perform one of an extension's actions",
		Long:    "An action runs a command, calls the project's API, or turns rows into text.",
		Example: under.example(`action scraper send -p my-site --data '[{"mail": "a@example.com"}]'`, "action scraper export --data @rows.json --format text"),
		Effect:  command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVarP(&project, "project", "p", "", "act for `PROJECT`")
			flags.StringVar(&data, "data", "", "the selected `ROWS`: a JSON array, @FILE, or - for standard input")
		},
		Complete:      c.completeAction,
		CompleteFlags: map[string]cobra.CompletionFunc{"project": c.offer(ports.KindProject)},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			subject, err := c.Runner.Find(ctx, call.Arg(0), project, "")
			if err != nil {
				return command.Result{}, err
			}
			rows, err := readRows(call, data)
			if err != nil {
				return command.Result{}, err
			}
			answer, err := c.Runner.Act(ctx, extensionrun.Action{Subject: subject, ID: call.Arg(1), Rows: rows})
			if err != nil {
				return command.Result{}, err
			}
			return presentAnswer(newRelay(ctx, call), under, subject, answer), nil
		},
	})
}

func readRows(call command.Call, data string) (jsondoc.Value, error) {
	if !call.Flags.Changed("data") {
		return jsondoc.Value{}, nil
	}
	text, err := call.ReadSpec(data)
	if err != nil {
		return jsondoc.Value{}, err
	}
	return catalog.ParseSpec("--data", text)
}

func presentAnswer(relay *relay, under group, subject extensionrun.Subject, answer extensionrun.Answer) command.Result {
	action, _ := subject.Extension.Action(relay.call.Arg(1))
	data := withText(under.data("action", subject), under.key("action_id", "actionId"), action.ID).With("response", answer.Response)
	switch action.Type {
	case extension.ActionAPI:
		return command.Result{Data: data}
	case extension.ActionBuiltin:
		if text := answer.Response.Get("text").Text(); text != "" {
			answer.Stdout = strings.TrimSuffix(text, "\n") + "\n"
		}
		if relay.call.OutIsTerminal() {
			return command.Result{Data: data, Text: func(page *render.Page) { page.Block(answer.Stdout) }}
		}
	}
	return relay.result(data, answer.Output)
}

func (c Commands) completeAction(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	actions := func(context.Context) ([]string, error) {
		ext, err := c.Runner.Extensions.Get(args[0])
		return extensionrun.ActionIDs(ext), err
	}
	return command.Offer(c.extensions, actions)(cmd, args, typed)
}
