// Package helpcmd holds the commands with which Homeboy explains itself.
package helpcmd

import (
	"bytes"
	"context"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/doctool"
	"homeboy/domain/extension"
	"homeboy/domain/manual"
)

// Pages are the written pages of the manual.
type Pages fs.FS

// Commands are the commands of this area.
type Commands struct {
	Pages      Pages
	Extensions *extension.Registry
	Tools      *doctool.Service
}

// All returns the top-level commands, apart from Help.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{c.docs(), list(), supports(), completion()}
}

type treeData struct {
	Command string         `json:"command"`
	Tree    manual.Command `json:"tree"`
}

func list() *cobra.Command {
	return command.New(command.Spec{
		Use:   "list",
		Short: "List the commands",
		Long:  "With --format json, it gives every command and flag, and what each may change or run.",
		Example: `homeboy list
			homeboy list --format json`,
		Effect:   command.Reads,
		Complete: command.Offer(),
		Run: func(_ context.Context, call command.Call) (command.Result, error) {
			result := command.Result{Data: treeData{call.Name, describe(call.Root)}}
			if !call.AsksForJSON {
				result.Raw = helpText(call.Root)
			}
			return result, nil
		},
	})
}

// Help returns the command that replaces cobra's own, which exits 0 for an unknown topic.
func Help() *cobra.Command {
	return command.New(command.Spec{
		Use:      "help [COMMAND]...",
		Short:    "Show a command's usage and examples",
		Example:  "homeboy help project create",
		Effect:   command.Reads,
		Complete: completeCommand,
		Run: func(_ context.Context, call command.Call) (command.Result, error) {
			cmd, rest, err := call.Root.Find(call.Args)
			if err != nil || len(rest) > 0 {
				return command.Result{}, command.UnknownCommand(cmd, strings.Join(rest, " "))
			}
			return command.Result{Raw: helpText(cmd)}, nil
		},
	})
}

func helpText(cmd *cobra.Command) []byte {
	var text bytes.Buffer
	out := cmd.OutOrStdout()
	defer cmd.SetOut(out)
	cmd.SetOut(&text)
	cmd.HelpFunc()(cmd, nil)
	return text.Bytes()
}

func completeCommand(help *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []string
	if parent, rest, err := help.Root().Find(args); err == nil && len(rest) == 0 {
		for _, cmd := range describe(parent).Commands {
			names = append(names, cmd.Name)
		}
	}
	return command.Offer(command.Words(names...))(help, nil, typed)
}
