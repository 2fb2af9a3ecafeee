package dbcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/database/snapshot"
	"homeboy/domain/phrase"
)

type dumpReport struct {
	Command string `json:"command"`
	snapshot.Dumped
}

func (c Commands) dump() *cobra.Command {
	var to string
	return command.New(command.Spec{
		Use:      "dump PROJECT",
		Short:    "Save a site's tables in a file on this machine",
		Long:     "Only you can read the file, and it appears only once it is whole. See: homeboy docs copying-databases",
		Example:  "homeboy db dump shop\nhomeboy db dump shop --to shop.sql",
		Effect:   command.RunsScripts,
		Complete: c.projects(),
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&to, "to", "", "write to `FILE`, compressed if it ends in .gz (default PROJECT-TIME.sql.gz)")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if err := call.RefuseEmpty("to"); err != nil {
				return command.Result{}, err
			}
			dumped, err := c.Snapshots.Dump(ctx, call.Arg(0), to)
			return command.Said(dumpReport{"db.dump", dumped}, "Dumped %s of %s to %s.",
				phrase.Count(len(dumped.Tables), "table", "tables"), dumped.ProjectID, dumped.File), err
		},
	})
}
