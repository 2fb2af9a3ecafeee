// Package sshcmd holds `ssh`.
package sshcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/jsondoc"
	"homeboy/domain/sshrun"
	"homeboy/ports"
)

// Commands builds `ssh`.
type Commands struct {
	Catalog  *catalog.Catalog
	Service  *sshrun.Service
	Reporter ports.Reporter
}

// All returns the command.
func (c Commands) All() []*cobra.Command {
	var asServer bool
	ssh := command.Wrapper(command.Spec{
		Use:   "ssh TARGET [COMMAND...]",
		Short: "Run a command, or open a shell, on a project or server",
		Long: `TARGET is a project, which starts in its base path, or else a server. One COMMAND word is
a shell line, and several are a program and its exact arguments. Piped input is passed on,
and the exit status is the command's. With no COMMAND, your login shell opens.`,
		Example: `homeboy ssh shop
			homeboy ssh shop -- ls -la wp-content
			homeboy ssh web 'df -h | grep /var'
			homeboy ssh --format text shop 'tar cz .' > shop.tar.gz`,
		Effect:      command.RunsScripts,
		Interactive: command.WithoutLastArgument,
		TakesInput:  true,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&asServer, "as-server", false, "take TARGET for a server, even if a project has that name")
		},
		Complete: command.Offer(c.targets),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			return c.connect(ctx, call, asServer)
		},
	}, 1)
	ssh.AddCommand(c.list())
	return []*cobra.Command{ssh}
}

func (c Commands) targets(ctx context.Context) ([]string, error) {
	projects, err := c.Catalog.IDs(ctx, ports.KindProject)
	if err != nil {
		return nil, err
	}
	servers, err := c.Catalog.IDs(ctx, ports.KindServer)
	return append(projects, servers...), err
}

type listData struct {
	Action  string        `json:"action"`
	Servers jsondoc.Value `json:"servers"`
}

func (c Commands) list() *cobra.Command {
	return command.New(command.Spec{
		Use:     "list",
		Short:   "List the servers",
		Example: "homeboy ssh list",
		Effect:  command.Reads,
		Run: func(ctx context.Context, _ command.Call) (command.Result, error) {
			servers, err := c.Catalog.Entities(ctx, ports.KindServer)
			return command.Result{
				Data: listData{Action: "List", Servers: jsondoc.NewArray(servers...)},
				Text: func(page *render.Page) { recordcmd.WriteServers(page, servers) },
			}, err
		},
	})
}
