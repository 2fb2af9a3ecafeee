package configcmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/settings"
	"homeboy/domain/storage"
)

func (c Commands) migrate() *cobra.Command {
	var request storage.Request
	return command.New(command.Spec{
		Use:   "migrate",
		Short: "Move the records to another storage back end",
		Long: `Copies every record from the back end in use, reads the copies back, then changes storage.backend. The source stays as it is.

The destination ends up with exactly the source's records. Any others that it held go to the backups.`,
		Example: "homeboy config migrate --to bolt\nhomeboy config migrate --to filesystem",
		Effect:  command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&request.To, "to", "", "the `BACKEND` to move to: bolt, filesystem, or one that an extension offers")
			flags.BoolVar(&request.SkipDamaged, "skip-damaged", false, "leave damaged records behind instead of stopping")
			flags.BoolVar(&request.Replace, "replace", false, "overwrite the store that the settings choose with the one that HOMEBOY_STORAGE names")
			_ = cobra.MarkFlagRequired(flags, "to")
		},
		CompleteFlags: map[string]cobra.CompletionFunc{
			"to": command.OfferValue(command.Words(settings.StorageBolt, settings.StorageFilesystem)),
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			done, err := c.Migrator.Migrate(ctx, request)
			return command.Result{
				Data: struct {
					Command string `json:"command"`
					storage.Migration
				}{call.Name, done},
				Text: func(page *render.Page) { renderMigration(page, done) },
			}, err
		},
	})
}

func renderMigration(page *render.Page, done storage.Migration) {
	page.Linef("Migrated from %s to %s. Records copied and verified: %d", done.From, done.To, done.Copied)
	var rows []render.Row
	list := func(outcome string, refs []storage.Ref) {
		for _, ref := range refs {
			rows = append(rows, render.Cells(string(ref.Kind), ref.ID, outcome))
		}
	}
	list("replaced; the old version is in the backups", done.Replaced)
	list("removed; it is in the backups", done.Removed)
	list("damaged; not copied", done.Skipped)
	if len(rows) > 0 {
		page.Line()
		page.Table([]string{"kind", "id", "outcome"}, rows)
	}
}
