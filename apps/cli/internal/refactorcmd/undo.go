package refactorcmd

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/undo"
)

type restoreData struct {
	Command string `json:"command"`
	undo.Restored
}

type listData struct {
	Command   string          `json:"command"`
	Snapshots []undo.Snapshot `json:"snapshots"`
}

type deleteData struct {
	Command string `json:"command"`
	ID      string `json:"id"`
	Deleted bool   `json:"deleted"`
}

func (c Commands) undo() *cobra.Command {
	var id string
	var force bool
	return command.Group(command.Spec{
		Use:   "undo",
		Short: "Take back a refactor or an audit fix",
		Long: `Restores the newest snapshot, whichever folder it is of, and then deletes it. If a
file has changed since, nothing is restored. See: homeboy docs refactoring`,
		Example: `homeboy undo
			homeboy undo --id 1767225600000 --force`,
		Effect: command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&id, "id", "", "restore the snapshot `ID` in place of the newest")
			flags.BoolVar(&force, "force", false, "restore files even if they have changed since")
		},
		CompleteFlags: map[string]cobra.CompletionFunc{"id": command.OfferValue(c.snapshotIDs)},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if err := call.RefuseEmpty("id"); err != nil {
				return command.Result{}, err
			}
			restored, err := c.Snapshots.Restore(ctx, id, force)
			return command.Result{
				Data: restoreData{Command: "undo.restore", Restored: restored},
				Exit: command.ExitIf(len(restored.Errors) > 0),
				Text: func(page *render.Page) { writeRestored(page, restored) },
			}, err
		},
	}, c.undoList(), c.undoDelete())
}

func (c Commands) undoList() *cobra.Command {
	return command.New(command.Spec{
		Use:     "list",
		Short:   "List the snapshots, newest first",
		Example: "homeboy undo list",
		Effect:  command.Reads,
		Run: func(context.Context, command.Call) (command.Result, error) {
			snapshots, err := c.Snapshots.List()
			return command.Result{
				Data: listData{Command: "undo.list", Snapshots: snapshots},
				Text: func(page *render.Page) { writeSnapshots(page, snapshots) },
			}, err
		},
	})
}

func (c Commands) undoDelete() *cobra.Command {
	return command.New(command.Spec{
		Use:      "delete ID",
		Short:    "Discard a snapshot without restoring it",
		Example:  "homeboy undo delete 1767225600000",
		Effect:   command.Changes,
		Complete: command.Offer(c.snapshotIDs),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			return command.Result{
				Data: deleteData{Command: "undo.delete", ID: call.Arg(0), Deleted: true},
				Text: func(page *render.Page) { page.Linef("Deleted snapshot %s.", call.Arg(0)) },
			}, c.Snapshots.Delete(ctx, call.Arg(0))
		},
	})
}

func (c Commands) snapshotIDs(context.Context) ([]string, error) {
	snapshots, err := c.Snapshots.List()
	ids := make([]string, len(snapshots))
	for index, snapshot := range snapshots {
		ids[index] = snapshot.ID
	}
	return ids, err
}

func writeRestored(page *render.Page, restored undo.Restored) {
	for _, problem := range restored.Errors {
		page.Labelled(render.Bad("error"), problem)
	}
	verdict := render.Good("Undid")
	if len(restored.Errors) > 0 {
		verdict = render.Bad("Could not undo")
	}
	page.Line(verdict, render.Plain(" the "+restored.Label+" in "+restored.Root))
	page.Linef("Files: %d restored, %d removed.", restored.FilesRestored, restored.FilesRemoved)
}

func writeSnapshots(page *render.Page, snapshots []undo.Snapshot) {
	if len(snapshots) == 0 {
		page.Linef("There are no snapshots.")
		return
	}
	rows := make([]render.Row, len(snapshots))
	for index, snapshot := range snapshots {
		if snapshot.Unfinished {
			snapshot.Label += " (unfinished)"
		}
		rows[index] = render.Cells(snapshot.ID, snapshot.Label, strconv.Itoa(snapshot.FileCount), snapshot.Age, snapshot.Root)
	}
	page.Table([]string{"id", "label", "files", "age", "root"}, rows)
}
