// Package secretcmd holds `secret`.
package secretcmd

import (
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
	"homeboy/domain/secret"
	"homeboy/ports"
)

// Commands builds the group.
type Commands struct {
	Store    *secret.Store
	Prompter ports.Prompter
	Reporter ports.Reporter
}

// All returns the group.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{command.Group(command.Spec{
		Use:     "secret",
		Short:   "Keep passwords, tokens and passphrases",
		Long:    "Names are PROJECT:db_password, PROJECT:VARIABLE for an API, and ssh-key:PATH. No command prints a value.",
		Example: "homeboy secret set shop:db_password\nhomeboy secret list",
	}, c.set(), c.remove(), c.list())}
}

type changeData struct {
	Command string `json:"command"`
	Name    string `json:"name"`
	Deleted *bool  `json:"deleted,omitempty"`
}

type listData struct {
	Command string   `json:"command"`
	Names   []string `json:"names"`
}

func (c Commands) set() *cobra.Command {
	return command.New(command.Spec{
		Use:        "set NAME",
		Short:      "Store a secret",
		Long:       "The value is asked for at a terminal, or else is standard input less one final line break.",
		Example:    "homeboy secret set shop:db_password\nhomeboy secret set shop:access_token < token.txt",
		Effect:     command.Changes,
		TakesInput: true,
		Args:       nameAlone,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			name := call.Arg(0)
			value, err := c.readValue(ctx, call)
			if err != nil {
				return command.Result{}, err
			}
			if err := c.Store.Save(ctx, name, value); err != nil {
				return command.Result{}, err
			}
			return c.changed(changeData{Command: call.Name, Name: name}, "Stored %s."), nil
		},
	})
}

// nameAlone does not repeat a second argument, which is probably the value.
func nameAlone(_ *cobra.Command, args []string) error {
	switch len(args) {
	case 0:
		return fault.Missing("NAME")
	case 1:
		return secret.CheckName(args[0])
	}
	return fault.Invalid("args", "a value is never an argument, where the process list and shell history would show it").
		Hint("Give the name alone, then type the value or pipe it in.")
}

func (c Commands) readValue(ctx context.Context, call command.Call) (ports.Secret, error) {
	if call.InIsTerminal() {
		value, err := c.Prompter.AskSecret(ctx, "Value of "+call.Arg(0))
		if errors.Is(err, ports.ErrNoTerminal) {
			return value, fault.Invalid("value", "cannot ask for the value while standard error is redirected").Hint("Pipe it in.")
		}
		return value, err
	}
	text, err := call.ReadSpec("-")
	if line, ended := strings.CutSuffix(text, "\n"); ended {
		text = strings.TrimSuffix(line, "\r")
	}
	return ports.NewSecret(text), err
}

func (c Commands) remove() *cobra.Command {
	return command.New(command.Spec{
		Use:     "delete NAME",
		Short:   "Delete a secret",
		Example: "homeboy secret delete shop:db_password",
		Effect:  command.Changes,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			deleted, err := c.Store.Remove(ctx, call.Arg(0))
			if err != nil {
				return command.Result{}, err
			}
			sentence := "No secret %s was stored."
			if deleted {
				sentence = "Deleted %s."
			}
			return c.changed(changeData{Command: call.Name, Name: call.Arg(0), Deleted: &deleted}, sentence), nil
		},
	})
}

func (c Commands) changed(data changeData, sentence string) command.Result {
	if c.Store.Overridden(data.Name) {
		c.Reporter.Warn(secret.EnvName(data.Name) + " is set, and is used in place of the store.")
	}
	return command.Said(data, sentence, data.Name)
}

func (c Commands) list() *cobra.Command {
	return command.New(command.Spec{
		Use:     "list",
		Short:   "List the names of the stored secrets",
		Example: "homeboy secret list",
		Effect:  command.Reads,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			names, err := c.Store.Names(ctx)
			return command.Result{
				Data: listData{Command: call.Name, Names: append([]string{}, names...)},
				Text: func(page *render.Page) {
					if len(names) == 0 {
						page.Linef("No secrets yet. See `homeboy secret set --help`.")
					}
					page.Block(strings.Join(names, "\n"))
				},
			}, err
		},
	})
}
