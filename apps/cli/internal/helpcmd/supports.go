package helpcmd

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
)

type supportData struct {
	Command      string   `json:"command"`
	Subject      string   `json:"subject"`
	Option       string   `json:"option"`
	Supported    bool     `json:"supported"`
	KnownOptions []string `json:"known_options"`
	Hint         string   `json:"hint,omitempty"`
}

func supports() *cobra.Command {
	return command.Wrapper(command.Spec{
		Use:   "supports COMMAND OPTION",
		Short: "Tell whether a command has an option",
		Long: `For scripts that must work with several releases. The exit status is 0 if it has, and
1 if not. Homeboy's own --format and --output come before COMMAND.`,
		Example: `homeboy supports test --changed-since
			homeboy supports "fleet exec" --serial`,
		Args:     cobra.ArbitraryArgs,
		Effect:   command.Reads,
		Complete: completeCommand,
		Run: func(_ context.Context, call command.Call) (command.Result, error) {
			words, option, err := splitQuestion(call.Args)
			if err != nil {
				return command.Result{}, err
			}
			data := answer(call.Root, words, option)
			data.Command = call.Name
			return command.Result{Data: data, Exit: command.ExitIf(!data.Supported), Text: data.write}, nil
		},
	}, 0)
}

// splitQuestion takes the command's words as one argument or as several.
func splitQuestion(args []string) (words []string, option string, err error) {
	args = slices.DeleteFunc(slices.Clone(args), func(arg string) bool { return arg == "--" || strings.TrimSpace(arg) == "" })
	if len(args) < 2 {
		return nil, "", fault.Missing([]string{"COMMAND", "OPTION"}[len(args):]...).Hint("An example is: homeboy supports test --changed-since")
	}
	words = strings.Fields(strings.Join(args[:len(args)-1], " "))
	if slices.ContainsFunc(words, func(word string) bool { return word[0] == '-' }) {
		return nil, "", fault.Invalid("args", "supports takes one option, as its last argument").
			Hint("Put Homeboy's own flags first: homeboy --format json supports COMMAND OPTION")
	}
	return words, strings.TrimSpace(args[len(args)-1]), nil
}

func answer(root *cobra.Command, words []string, option string) supportData {
	data := supportData{Subject: strings.Join(words, " "), Option: option, KnownOptions: []string{}}
	cmd, rest, err := root.Find(words)
	if err != nil || len(rest) > 0 || cmd.Hidden {
		data.Hint = "There is no such command. `homeboy list` shows them."
		return data
	}
	note := func(flag *pflag.Flag) {
		if flag.Usage == command.NotSupported {
			return
		}
		data.KnownOptions = append(data.KnownOptions, "--"+flag.Name)
		if flag.Shorthand != "" {
			data.KnownOptions = append(data.KnownOptions, "-"+flag.Shorthand)
		}
	}
	cmd.LocalFlags().VisitAll(note)
	cmd.InheritedFlags().VisitAll(note)
	name, _, _ := strings.Cut(option, "=")
	if data.Supported = slices.Contains(data.KnownOptions, name) || slices.Contains(data.KnownOptions, "--"+name); !data.Supported {
		data.Hint = "See its options with: " + cmd.CommandPath() + " --help"
	}
	return data
}

func (d supportData) write(page *render.Page) {
	if d.Supported {
		page.Linef("%s supports %s.", d.Subject, d.Option)
		return
	}
	page.Linef("%s does not support %s. %s", d.Subject, d.Option, d.Hint)
}
