package runcmd

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/extensionrun"
	"homeboy/domain/fault"
	"homeboy/ports"
)

type runFlags struct {
	project, component string
	inputs, step, skip []string
	stream, noStream   bool
}

func (f *runFlags) declare(flags *pflag.FlagSet) {
	flags.StringVarP(&f.project, "project", "p", "", "run for `PROJECT`")
	flags.StringVarP(&f.component, "component", "c", "", "run on `COMPONENT`")
	flags.StringArrayVarP(&f.inputs, "input", "i", nil, "give an input as `ID=VALUE`; may be repeated")
	flags.StringArrayVar(&f.step, "step", nil, "run only these `STEPS`, separated by commas")
	flags.StringArrayVar(&f.skip, "skip", nil, "leave out these `STEPS`, separated by commas")
	flags.BoolVar(&f.stream, "stream", false, "show output as it comes, as at a terminal")
	flags.BoolVar(&f.noStream, "no-stream", false, "capture output, even at a terminal")
}

func (c Commands) run(under group) *cobra.Command {
	var flags runFlags
	return command.New(command.Spec{
		Use:   "run ID [ARGS]...",
		Short: "Run an extension's command",
		Long: `ID may be the path of a folder that holds a manifest. The command gets the inputs,
then ARGS, which include all that follows "--" or an unknown flag. Homeboy exits as it does.`,
		Example:       under.example("run scraper -p my-site -i tag=jazz", "run ./my-extension -- --verbose"),
		Effect:        command.RunsScripts,
		Parsing:       command.OpenTail,
		Flags:         flags.declare,
		Complete:      command.Offer(c.extensions),
		CompleteFlags: map[string]cobra.CompletionFunc{"project": c.offer(ports.KindProject), "component": c.offer(ports.KindComponent)},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			return c.runExtension(ctx, call, under, flags)
		},
	})
}

func (c Commands) runExtension(ctx context.Context, call command.Call, under group, flags runFlags) (command.Result, error) {
	if flags.stream && flags.noStream {
		return command.Result{}, fault.Invalid("stream", "--stream and --no-stream contradict each other").Hint("Leave out one of them.")
	}
	inputs, err := extensionrun.ParseInputs(flags.inputs)
	if err != nil {
		return command.Result{}, err
	}
	subject, err := c.Runner.Find(ctx, call.Arg(0), flags.project, flags.component)
	if err != nil {
		return command.Result{}, err
	}
	relay := newRelay(ctx, call)
	output, err := c.Runner.Run(ctx, extensionrun.Run{
		Subject: subject, Inputs: inputs, Args: slices.Concat(call.Args[1:], call.Tail),
		Step: strings.Join(flags.step, ","), Skip: strings.Join(flags.skip, ","),
		Streams: relay.streams(flags.stream || relay.audience.People && !flags.noStream),
	})
	if err != nil {
		return command.Result{}, err
	}
	return relay.result(withOutput(under.data("run", subject), relay.kept(output)), output), nil
}

func (c Commands) exec(under group) *cobra.Command {
	var component string
	return command.Wrapper(command.Spec{
		Use:   "exec ID CMD...",
		Short: "Run any command in an extension's environment",
		Long: `It runs in the component's folder, else the current one, with the extension's vendor/bin
and node_modules/.bin first on PATH. A lone CMD is a shell line. Homeboy's own flags go
before CMD, and it exits as CMD does.`,
		Example: under.example("exec wordpress -c my-plugin -- phpcs --version", "exec nodejs 'eslint . | head'"),
		Effect:  command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVarP(&component, "component", "c", "", "run in the folder of `COMPONENT`")
		},
		Complete: func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if last := len(args) - 1; last >= 0 && (args[last] == "-c" || args[last] == "--component") {
				return c.offer(ports.KindComponent)(cmd, nil, typed)
			}
			return command.OfferMany(c.extensions, nil)(cmd, args, typed)
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			subject, err := c.Runner.Find(ctx, call.Arg(0), "", component)
			if err != nil {
				return command.Result{}, err
			}
			relay := newRelay(ctx, call)
			output, err := c.Runner.Exec(ctx, subject, call.Args[1:], relay.streams(true))
			if err != nil {
				return command.Result{}, err
			}
			return relay.result(withOutput(under.data("exec", subject), relay.kept(output)), output), nil
		},
	}, 1)
}
