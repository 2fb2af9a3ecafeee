package apicmd

import (
	"context"
	"errors"
	"strings"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/api"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// credentials completes what the flags gave. A flag that is given empty stays
// empty, for a flow that has no use for it.
func (c Commands) credentials(ctx context.Context, call command.Call, identifier, password string) (api.Credentials, error) {
	from := answers{call: call}
	var err error
	if !call.Flags.Changed("identifier") {
		identifier, err = from.next("--identifier", func() (string, error) { return c.Prompter.AskText(ctx, "User name or email") })
	}
	if err == nil && !call.Flags.Changed("password") {
		password, err = from.next("--password", func() (string, error) {
			typed, err := c.Prompter.AskSecret(ctx, "Password")
			return typed.Reveal(), err
		})
	}
	return api.Credentials{Identifier: identifier, Password: ports.NewSecret(password)}, err
}

// answers come from a person, or from the lines of piped input.
type answers struct {
	call command.Call
	// unread is nil until the input has been read.
	unread *string
}

func (a *answers) next(flag string, ask func() (string, error)) (string, error) {
	if !a.call.InIsTerminal() {
		ask = a.nextLine
	}
	answer, err := ask()
	if errors.Is(err, ports.ErrNoTerminal) || err == nil && answer == "" {
		return "", fault.Missing(flag).Hint("Give the flag, answer at a terminal, or pipe in a line for each missing value.")
	}
	return answer, err
}

func (a *answers) nextLine() (string, error) {
	if a.unread == nil {
		input, err := a.call.ReadSpec("-")
		if err != nil {
			return "", err
		}
		a.unread = &input
	}
	line, rest, _ := strings.Cut(*a.unread, "\n")
	a.unread = &rest
	return strings.TrimSuffix(line, "\r"), nil
}
