package database

import (
	"context"
	_ "embed"

	"homeboy/domain/remote"
	"homeboy/domain/template"
	"homeboy/ports"
)

//go:embed connect.sh
var clientScript string

const clientSettings = `host='{{db_host}}' port='{{db_port}}' socket='{{db_socket}}' name='{{db_name}}' user='{{db_user}}' password='{{db_password}}'`

// Connect starts a database client that reads request.Streams.In. With
// onTerminal, that and Streams.Out are the user's terminal.
func (s *Service) Connect(ctx context.Context, request Request, onTerminal bool) (Outcome, error) {
	found, err := s.resolve(ctx, request, connectForm)
	if err != nil {
		return Outcome{}, err
	}
	reached, err := s.reach(ctx, found)
	if err != nil {
		return Outcome{}, err
	}
	script, err := reached.connectScript(ctx)
	if err != nil {
		return Outcome{}, err
	}
	outcome := reached.outcome()
	if !onTerminal {
		err := reached.runScript(ctx, script, request.Streams, &outcome)
		return outcome, err
	}
	status, err := reached.host.RunOnTerminal(ctx, ports.TerminalScript{Text: script, Keyboard: request.Streams.In, Screen: request.Streams.Out})
	outcome.end(status)
	return outcome, remote.Fault(err)
}

func (l link) connectScript(ctx context.Context) (string, error) {
	if !l.isNative() {
		return l.templateScript(ctx)
	}
	l.context.Values["db_socket"] = template.Text(l.address.Socket)
	settings, err := l.context.Command(ctx, clientSettings)
	return settings.Line + "\n" + clientScript, err
}
