package overviewcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/diagnose"
)

// Commands builds the top-level commands, which look at components on this machine.
type Commands struct {
	Catalog   *catalog.Catalog
	Diagnoser *diagnose.Service
}

// All returns the commands.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{c.status(), c.briefing(), c.cleanup()}
}

type statusData struct {
	Command string `json:"command"`
	diagnose.Status
}

type briefingData struct {
	Command string `json:"command"`
	diagnose.Briefing
}

const coverage = `It covers the components that hold the working folder or lie under it, or all of
them if there are none. Nothing is changed or fetched.`

func allFlag(flags *pflag.FlagSet, request *diagnose.Request) {
	flags.BoolVarP(&request.All, "all", "a", false, "cover every component, wherever it lies")
}

func (c Commands) status() *cobra.Command {
	var (
		request diagnose.Request
		full    bool
	)
	only := map[diagnose.State]*bool{}
	return command.New(command.Spec{
		Use:   "status",
		Short: "Sort components by what they need next: a commit, a release or a deploy",
		Long:  coverage,
		Example: `homeboy status
			homeboy status --all --needs-bump`,
		Effect: command.Reads,
		Flags: func(flags *pflag.FlagSet) {
			allFlag(flags, &request)
			only[diagnose.Uncommitted] = flags.Bool("uncommitted", false, "list those with uncommitted work")
			only[diagnose.NeedsBump] = flags.Bool("needs-bump", false, "list those with code commits since their release")
			only[diagnose.Clean] = flags.Bool("ready", false, "list those with no commits since their release")
			only[diagnose.DocsOnly] = flags.Bool("docs-only", false, "list those whose new commits change only docs")
			flags.BoolVar(&full, "full", false, "give the report of init")
			command.MarkEffect(flags, "full", command.RunsScripts)
		},
		Complete: command.Offer(),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			for state, wanted := range only {
				if *wanted {
					request.Only = append(request.Only, state)
				}
			}
			if full {
				return c.brief(ctx, request)
			}
			status, err := c.Diagnoser.Status(ctx, request)
			return command.Result{Data: statusData{call.Name, status}, Text: func(page *render.Page) { writeStatus(page, status) }}, err
		},
	})
}

func (c Commands) briefing() *cobra.Command {
	var request diagnose.Request
	return command.New(command.Spec{
		Use:      "init",
		Short:    "Report on the working folder: its components, their state and the next steps",
		Long:     coverage + " It runs each extension's ready check.",
		Example:  "homeboy init\nhomeboy init --all",
		Effect:   command.RunsScripts,
		Flags:    func(flags *pflag.FlagSet) { allFlag(flags, &request) },
		Complete: command.Offer(),
		Run: func(ctx context.Context, _ command.Call) (command.Result, error) {
			return c.brief(ctx, request)
		},
	})
}

func (c Commands) brief(ctx context.Context, request diagnose.Request) (command.Result, error) {
	briefing, err := c.Diagnoser.Brief(ctx, request)
	return command.Result{Data: briefingData{"init", briefing}, Text: func(page *render.Page) { writeBriefing(page, &briefing) }}, err
}
