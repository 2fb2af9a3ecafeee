package dbcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/database"
)

func (c Commands) connect() *cobra.Command {
	return command.New(command.Spec{
		Use:         "connect PROJECT [SUB]",
		Short:       "Open the database's own client",
		Long:        "Nothing is read-only or protected there. Without a terminal, the client reads standard input.",
		Example:     "homeboy db connect shop",
		Effect:      command.RunsScripts,
		Interactive: command.Always,
		Complete:    c.projects(),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request, _ := split(call, 0)
			onTerminal := call.InIsTerminal() && call.OutIsTerminal()
			live := onTerminal || command.AudienceOf(ctx).People
			request.Streams.In = call.In
			if live {
				request.Streams.Out, request.Streams.Err = call.Out, call.Err
			}
			outcome, err := c.Databases.Connect(ctx, request, onTerminal)
			if live {
				return report{"db.connect", outcome}.streamed(call), err
			}
			return report{"db.connect", outcome}.result(), err
		},
	})
}

type tunnelReport struct {
	Command string `json:"command"`
	database.TunnelOutcome
}

func (c Commands) tunnel() *cobra.Command {
	var port int
	return command.New(command.Spec{
		Use:         "tunnel PROJECT",
		Short:       "Forward a local port to the database until interrupted",
		Example:     "homeboy db tunnel shop --local-port 3307",
		Effect:      command.Changes,
		Interactive: command.Always,
		Complete:    c.projects(),
		Flags: func(flags *pflag.FlagSet) {
			flags.IntVar(&port, "local-port", 33306, "listen on loopback port `N`; 0 takes any free one")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			outcome, err := c.Databases.Tunnel(ctx, call.Arg(0), port)
			return command.Result{
				Data: tunnelReport{"db.tunnel", outcome},
				Text: func(page *render.Page) { page.Linef("Closed the tunnel on port %d.", outcome.Tunnel.LocalPort) },
			}, err
		},
	})
}
