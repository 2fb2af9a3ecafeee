package recordcmd

import (
	"context"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// heading starts the data of a command about one record.
type heading struct {
	Command string `json:"command"`
	ID      string `json:"id,omitempty"`
}

// outcomeData is the data of a command that shows or edits one record.
type outcomeData struct {
	Command string `json:"command"`
	catalog.Outcome
}

func (c Commands) showSpec(of subject) command.Spec {
	return command.Spec{
		Use:      "show ID",
		Short:    of.words("Show a {kind}, with its defaults"),
		Example:  of.words("homeboy {kind} show {id}"),
		Effect:   command.Reads,
		Complete: command.Offer(c.ids(of.kind)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			entity, err := c.Catalog.Entity(ctx, of.kind, call.Arg(0))
			return command.Result{
				Data: outcomeData{call.Name, catalog.Outcome{ID: entity.Get("id").Text(), Entity: entity}},
				Text: func(page *render.Page) { writeEntity(page, entity) },
			}, err
		},
	}
}

func (c Commands) list(of subject) *cobra.Command {
	return newCommand(command.Spec{
		Use:     "list",
		Short:   of.words("List the {kind}s"),
		Example: of.words("homeboy {kind} list"),
		Effect:  command.Reads,
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			entities, err := c.Catalog.Entities(ctx, of.kind)
			return command.Result{
				Data: listData(call.Name, of.kind, entities),
				Text: func(page *render.Page) {
					writeTable(page, of.columns, entities, of.words("No {kind}s yet. See `homeboy {kind} create --help`."))
				},
			}, err
		},
	})
}

func listData(name string, kind ports.Kind, entities []jsondoc.Value) jsondoc.Value {
	data := jsondoc.NewObject().With("command", jsondoc.NewString(name))
	if kind != ports.KindProject {
		return data.With("entities", jsondoc.NewArray(entities...))
	}
	return data.With("projects", jsondoc.NewArray(entities...).Map(func(entity jsondoc.Value) jsondoc.Value {
		brief := jsondoc.NewObject().With("id", entity.Get("id"))
		if domain := entity.Get("domain"); !domain.IsNull() {
			return brief.With("domain", domain)
		}
		return brief
	}))
}
