// Package transfercmd holds `transfer`.
package transfercmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/transfer"
)

// Commands builds the command.
type Commands struct {
	Service *transfer.Service
}

// All returns the command.
func (c Commands) All() []*cobra.Command {
	var request transfer.Request
	return []*cobra.Command{command.New(command.Spec{
		Use:   "transfer SOURCE DESTINATION",
		Short: "Copy files to, from or between servers",
		Long: `Each side is a local path, SERVER:PATH, or PROJECT:PATH from the project's base path.
A file goes to DESTINATION, or inside it if that is a folder. A folder's contents are
merged into DESTINATION, and nothing is deleted. Nothing takes its final name until
the whole copy has arrived.`,
		Example: `homeboy transfer ./dump.sql web:/var/backups/
homeboy transfer web:/var/www/uploads ./uploads -r --exclude cache
homeboy transfer old:/var/www/shop new:/var/www/shop -r -c
homeboy transfer shop:wp-content/uploads staging:wp-content/uploads --update`,
		Effect: command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVarP(&request.Recursive, "recursive", "r", false, "Copy a folder from a server")
			flags.BoolVarP(&request.Compress, "compress", "c", false, "Compress in transit")
			flags.StringArrayVar(&request.Excludes, "exclude", nil, "Leave out names or relative paths that match `GLOB` (repeatable)")
			flags.BoolVar(&request.Update, "update", false, "Send only the files that are missing or differ")
			flags.BoolVar(&request.DryRun, "dry-run", false, "Check the arguments and copy nothing")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request.Source, request.Destination = call.Arg(0), call.Arg(1)
			outcome, err := c.Service.Transfer(ctx, request)
			if err != nil {
				return command.Result{}, err
			}
			return present(outcome), nil
		},
	})}
}

func present(outcome transfer.Outcome) command.Result {
	return command.Result{Data: outcome, Exit: command.ExitIf(!outcome.Success), Text: func(page *render.Page) {
		switch {
		case !outcome.Success:
			page.Labelled(render.Bad("The copy failed:"), outcome.Error)
		case outcome.DryRun:
			page.Linef("Would copy %s to %s", outcome.Source, outcome.Destination)
		case outcome.Update:
			page.Linef("Updated %s from %s: %d sent, %d skipped as unchanged", outcome.Destination, outcome.Source, outcome.FilesSent, outcome.FilesSkipped)
		default:
			page.Linef("Copied %s to %s", outcome.Source, outcome.Destination)
		}
	}}
}
