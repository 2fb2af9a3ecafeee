// Package keycmd holds `server key`.
package keycmd

import (
	"context"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/domain/catalog"
	"homeboy/domain/serverkey"
	"homeboy/ports"
)

// Commands builds the group, which joins `server`.
type Commands struct {
	Catalog *catalog.Catalog
	Keeper  *serverkey.Keeper
}

// All returns the group.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{command.Group(command.Spec{
		Use:     "key",
		Short:   "Choose the SSH key for a server",
		Long:    "A server with no key of its own uses your ssh_config, agent and default keys.",
		Example: "homeboy server key generate web\nhomeboy server key use web ~/.ssh/id_ed25519",
	}, c.generate(), c.importKey(), c.use(), c.show(), c.unset())}
}

func (c Commands) generate() *cobra.Command {
	return c.action(command.Spec{
		Use:   "generate ID",
		Short: "Make a new key for a server",
		Long: `The key is RSA 4096 with no passphrase, kept as keys/ID_id_rsa in the config folder.
Add its public half to authorized_keys on the server. An older key moves to backups/keys/.`,
		Example: "homeboy server key generate web",
		Effect:  command.Changes,
	}, func(ctx context.Context, call command.Call) (serverkey.Outcome, error) {
		return c.Keeper.Generate(ctx, call.Arg(0))
	})
}

func (c Commands) importKey() *cobra.Command {
	return c.action(command.Spec{
		Use:      "import ID FILE",
		Short:    "Copy a private key for a server",
		Long:     "The copy is keys/ID_id_rsa in the config folder, and keeps its passphrase. An older key moves to backups/keys/.",
		Example:  "homeboy server key import web ~/Downloads/web.pem",
		Effect:   command.Changes,
		Complete: command.Offer(c.servers(), nil),
	}, func(ctx context.Context, call command.Call) (serverkey.Outcome, error) {
		return c.Keeper.Import(ctx, call.Arg(0), call.Arg(1))
	})
}

func (c Commands) use() *cobra.Command {
	return c.action(command.Spec{
		Use:      "use ID FILE",
		Short:    "Use a key where it is",
		Example:  "homeboy server key use web ~/.ssh/id_ed25519",
		Effect:   command.Changes,
		Complete: command.Offer(c.servers(), nil),
	}, func(ctx context.Context, call command.Call) (serverkey.Outcome, error) {
		return c.Keeper.Use(ctx, call.Arg(0), call.Arg(1))
	})
}

func (c Commands) show() *cobra.Command {
	return c.action(command.Spec{
		Use:     "show ID",
		Short:   "Print the public half of a generated or imported key",
		Example: "homeboy server key show web --format text >> authorized_keys",
		Effect:  command.Reads,
	}, func(ctx context.Context, call command.Call) (serverkey.Outcome, error) {
		return c.Keeper.Show(ctx, call.Arg(0))
	})
}

func (c Commands) unset() *cobra.Command {
	return c.action(command.Spec{
		Use:     "unset ID",
		Short:   "Go back to your agent and default keys",
		Long:    "No file is deleted.",
		Example: "homeboy server key unset web",
		Effect:  command.Changes,
	}, func(ctx context.Context, call command.Call) (serverkey.Outcome, error) {
		return c.Keeper.Unset(ctx, call.Arg(0))
	})
}

func (c Commands) servers() command.IDs { return recordcmd.IDs(c.Catalog, ports.KindServer) }

func (c Commands) action(spec command.Spec, act func(context.Context, command.Call) (serverkey.Outcome, error)) *cobra.Command {
	if spec.Complete == nil {
		spec.Complete = command.Offer(c.servers())
	}
	spec.Run = func(ctx context.Context, call command.Call) (command.Result, error) {
		outcome, err := act(ctx, call)
		if err != nil {
			return command.Result{}, err
		}
		return present(call, outcome), nil
	}
	return command.New(spec)
}
