package runcmd

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/overview"
	"homeboy/domain/tool"
	"homeboy/ports"
)

// Tools builds the top-level commands that extensions add.
type Tools struct {
	Runner   *tool.Runner
	Overview *overview.Service
}

// Join adds the tools to root if the command line could run or show one, so that
// no other command pays for reading manifests.
func (t Tools) Join(root *cobra.Command, args []string) {
	word := commandWord(args)
	shows := word == "help" || word == "list" || word == "supports"
	if !shows && has(root, word) || word == "--version" || word == "-V" {
		return
	}
	t.useLinked(word)
	for _, offer := range t.Runner.Offers() {
		if name := offer.Tool.Tool; canName(name) && !has(root, name) {
			root.AddCommand(t.command(offer))
		}
	}
	if canName(word) && !has(root, word) {
		t.explainAbsence(root, word)
	}
}

// useLinked brings in the bundled extension that has a tool, if some record links it.
func (t Tools) useLinked(word string) {
	if slices.ContainsFunc(t.Runner.Offers(), func(offer tool.Offer) bool { return offer.Tool.Tool == word }) {
		return
	}
	hasTool := func(manifest extension.Manifest) bool { return manifest.CLI != nil && manifest.CLI.Tool == word }
	for _, id := range t.Runner.Extensions.Uninstalled(hasTool) {
		if t.Runner.Catalog.LinksExtension(context.Background(), id) {
			_, _ = t.Runner.Extensions.Use(id) // If that fails, the command is reported as unknown.
		}
	}
}

// commandWord is the first word after the flags that may precede a command.
func commandWord(args []string) string {
	for at := 0; at < len(args); at++ {
		name, _, joined := strings.Cut(args[at], "=")
		if name != "--output" && name != "--format" {
			return args[at]
		}
		if !joined {
			at++
		}
	}
	return ""
}

func has(root *cobra.Command, name string) bool {
	return slices.ContainsFunc(root.Commands(), func(cmd *cobra.Command) bool { return cmd.Name() == name || cmd.HasAlias(name) })
}

func canName(word string) bool {
	return word != "" && word[0] != '-' && !strings.HasPrefix(word, "__") && !strings.ContainsFunc(word, unicode.IsSpace)
}

// explainAbsence makes an unknown command name the manifests that do not load,
// since it may be the tool of one.
func (t Tools) explainAbsence(root *cobra.Command, word string) {
	var problems []error
	ids, err := t.Runner.Extensions.IDs()
	for _, id := range ids {
		_, err := t.Runner.Extensions.Get(id)
		problems = append(problems, err)
	}
	problems = slices.DeleteFunc(append(problems, err), func(err error) bool { return err == nil })
	if len(problems) == 0 {
		return
	}
	refusal := fault.From(command.UnknownCommand(root, word))
	for _, problem := range problems {
		refusal = refusal.Hint("It may be the tool of an extension that does not load: %v", problem)
	}
	root.AddCommand(&cobra.Command{Use: word, Hidden: true, DisableFlagParsing: true, RunE: func(*cobra.Command, []string) error { return refusal }})
}

type toolData struct {
	Command string `json:"command"`
	tool.Outcome
}

func (t Tools) command(offer tool.Offer) *cobra.Command {
	name := offer.Tool.Tool
	var spread spread
	return command.Wrapper(command.Spec{
		Use:   name + " TARGET [ARGS]...",
		Short: "Run " + strings.TrimSuffix(offer.DisplayName, ".") + " (extension " + offer.Extension.ID + ")",
		Long: fmt.Sprintf("TARGET: %s\nARGS: %s\n\nAll that follows TARGET goes to the tool, so Homeboy's flags come before it.\nWith --fleet there is no TARGET.",
			cmp.Or(offer.Help.ProjectIDHelp, "a component, a project, or PROJECT:SUB"), cmp.Or(offer.Help.ArgsHelp, "the tool's own arguments")),
		Example:       cmp.Or(strings.Join(offer.Help.Examples, "\n"), "homeboy "+name+" my-site --help"),
		Effect:        command.RunsScripts,
		Complete:      command.OfferMany(t.targets, nil),
		Flags:         spread.declare,
		CompleteFlags: map[string]cobra.CompletionFunc{"fleet": command.OfferValue(recordcmd.IDs(t.Runner.Catalog, ports.KindFleet))},
		Args:          spread.checkArgs,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if spread.fleet != "" || spread.allSites {
				return t.runOnMany(ctx, call, offer, spread)
			}
			relay := newRelay(ctx, call)
			outcome, err := t.Runner.Run(ctx, tool.Call{
				Offer: offer, Target: call.Arg(0), Args: call.Args[1:],
				Streams: relay.streams(relay.audience.People), Typed: call.InIsTerminal(), OnTerminal: relay.onTerminal(),
			})
			if err != nil {
				return command.Result{}, err
			}
			captured := execution.Output{Stdout: outcome.Stdout, Stderr: outcome.Stderr, Status: outcome.ExitCode, Truncated: outcome.Truncated}
			kept := relay.kept(captured)
			outcome.Stdout, outcome.Stderr, outcome.Truncated = kept.Stdout, kept.Stderr, kept.Truncated
			return relay.result(toolData{"cli.run", outcome}, captured), nil
		},
	}, 0)
}

func (t Tools) targets(ctx context.Context) ([]string, error) {
	projects, err := t.Runner.Catalog.IDs(ctx, ports.KindProject)
	if err != nil {
		return nil, err
	}
	components, err := t.Runner.Catalog.IDs(ctx, ports.KindComponent)
	return slices.Concat(projects, components), err
}
