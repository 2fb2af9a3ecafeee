package versioncmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/changelog"
	"homeboy/domain/fault"
)

type showData struct {
	Command     string `json:"command"`
	ComponentID string `json:"component_id,omitempty"`
	Content     string `json:"content"`
}

type initData struct {
	Command string `json:"command"`
	changelog.Started
}

type finalizeData struct {
	Command string `json:"command"`
	changelog.Finalized
}

func (c Commands) changelogGroup() *cobra.Command {
	var own bool
	return command.Group(command.Spec{
		Use:      "changelog",
		Short:    "Read and write the changelogs of components",
		Example:  "homeboy changelog add shop 'Gift cards' --type added\nhomeboy changelog --self",
		Effect:   command.Reads,
		Flags:    func(flags *pflag.FlagSet) { flags.BoolVar(&own, "self", false, "print Homeboy's own changelog") },
		Complete: command.Offer(),
		Run: func(context.Context, command.Call) (command.Result, error) {
			if !own {
				return command.Result{}, fault.Missing("COMMAND").Hint("Use show, add, init or finalize, or --self for Homeboy's own changelog.")
			}
			return shown("", c.Own.Changelog), nil
		},
	}, c.showChangelog(), c.add(), c.start(), c.finalize())
}

func shown(id, content string) command.Result {
	return command.Result{Data: showData{"Show", id, content}, Raw: append([]byte{}, content...)}
}

func (c Commands) showChangelog() *cobra.Command {
	return command.New(command.Spec{
		Use:      "show [COMPONENT]",
		Short:    "Print a changelog as it is written",
		Long:     "With no COMPONENT and no --path, it is Homeboy's own.",
		Example:  "homeboy changelog show shop",
		Effect:   command.Reads,
		Flags:    declarePath,
		Complete: command.Offer(c.componentIDs()),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if len(call.Args) == 0 && !call.Flags.Changed(pathFlag) {
				return shown("", c.Own.Changelog), nil
			}
			of, err := c.subject(ctx, call, call.Arg(0))
			if err != nil {
				return command.Result{}, err
			}
			log, err := c.Keeper.Show(ctx, of)
			return shown(of.ID, log.Text()), err
		},
	})
}

func (c Commands) start() *cobra.Command {
	var configure bool
	return command.New(command.Spec{
		Use:     "init COMPONENT",
		Short:   "Start a changelog at the component's current version",
		Long:    "An existing changelog is refused, unless --configure adopts it: it then gains only a next section.",
		Example: "homeboy changelog init shop --path CHANGELOG.md --configure",
		Effect:  command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			flags.String(pathFlag, "", "write `FILE`, relative to the component's folder")
			flags.BoolVar(&configure, "configure", false, "save the file as changelog_target")
		},
		Complete: command.Offer(c.componentIDs()),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			of, err := c.Catalog.Component(ctx, call.Arg(0))
			if err != nil {
				return command.Result{}, err
			}
			outcome, err := c.Keeper.Init(ctx, of, call.FlagText(pathFlag), configure)
			verb := "Adopted"
			if outcome.Created {
				verb = "Created"
			}
			return command.Result{Data: initData{"Init", outcome}, Text: told(verb, outcome.ChangelogPath)}, err
		},
	})
}

func (c Commands) finalize() *cobra.Command {
	return command.New(command.Spec{
		Use:      "finalize COMPONENT BUMP",
		Short:    "Turn the next section into a release, and change no other file",
		Long:     "BUMP is patch, minor, major or a version such as 1.4.0.",
		Example:  "homeboy changelog finalize shop minor",
		Effect:   command.Changes,
		Flags:    declarePath,
		Complete: command.Offer(c.componentIDs(), command.Words("patch", "minor", "major")),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			of, err := c.subject(ctx, call, call.Arg(0))
			if err != nil {
				return command.Result{}, err
			}
			outcome, err := c.Keeper.Finalize(ctx, of, call.Arg(1))
			verb := "Already finalized"
			if outcome.Changed {
				verb = "Finalized"
			}
			return command.Result{Data: finalizeData{"Finalize", outcome}, Text: told(verb, outcome.ChangelogPath+" at "+outcome.Version)}, err
		},
	})
}

func told(verb, what string) func(*render.Page) {
	return func(page *render.Page) { page.Line(render.Good(verb), render.Plain(" "+what)) }
}
