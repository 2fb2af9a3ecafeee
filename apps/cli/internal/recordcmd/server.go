package recordcmd

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

func (c Commands) serverGroup() *cobra.Command {
	of := subject{
		kind:   ports.KindServer,
		short:  "Keep the hosts that your sites run on",
		sample: "web", sampleChange: "--port 2222",
		deleteNote: "One that a project uses is refused. Its keys stay.",
		columns:    serverColumns(),
	}
	show := c.showSpec(of)
	show.Long = "ID may also be the server's host."
	create := c.create(of, command.Spec{
		Use:  "create [ID]",
		Long: "It needs an ID, --host and --user. Nothing connects until the server is used.",
		Example: `homeboy server create web --host web.example.com --user deploy
			homeboy server create --json @servers.json`,
		Flags: func(flags *pflag.FlagSet) {
			flags.String("host", "", "its name, address or ssh_config alias, `HOST`")
			flags.String("user", "", "log in as `USER`")
			flags.Int("port", 0, "the SSH port `N` (default: the setting defaults.deploy.default_ssh_port, 22)")
		},
	}, func(call command.Call, spec jsondoc.Value) (jsondoc.Value, error) {
		return c.withFlags(call, of.kind, spec, "host", "user", "port"), needs(call, "ID", "--host", "--user")
	})
	return c.group(of, create, newCommand(show), c.set(of, nil, nil))
}
