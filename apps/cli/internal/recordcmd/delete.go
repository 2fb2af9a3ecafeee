package recordcmd

import (
	"context"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
)

type deleteData struct {
	heading

	Deleted []string `json:"deleted"`
}

func (c Commands) delete(of subject) *cobra.Command {
	return newCommand(command.Spec{
		Use:      "delete ID",
		Short:    of.words("Delete a {kind}'s record"),
		Long:     of.deleteNote + " The record goes to backups/ in the config folder.",
		Example:  of.words("homeboy {kind} delete {id}"),
		Effect:   command.Changes,
		Complete: command.Offer(c.ids(of.kind)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			id, err := c.Editor.Delete(ctx, of.kind, call.Args[0])
			return command.Result{
				Data: deleteData{heading{call.Name, id}, []string{id}},
				Text: func(page *render.Page) {
					page.Line(render.Good("Deleted"), render.Plain(of.words(" {kind} ")), render.Strong(id))
				},
			}, err
		},
	})
}
