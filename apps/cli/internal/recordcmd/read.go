package recordcmd

import (
	"context"
	"slices"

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

// shownData has the origin beside the entity, which can so be given back to create or set.
type shownData struct {
	outcomeData

	Origin     string `json:"origin"`
	OriginFile string `json:"origin_file,omitempty"`
}

func (c Commands) showSpec(of subject) command.Spec {
	return command.Spec{
		Use:      "show ID",
		Short:    of.words("Show a {kind}, with its defaults"),
		Example:  of.words("homeboy {kind} show {id}"),
		Effect:   command.Reads,
		Complete: command.Offer(c.ids(of.kind)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			found, err := c.Catalog.Source(ctx, of.kind, call.Arg(0))
			outcome := catalog.Outcome{ID: found.Entity.Get("id").Text(), Entity: found.Entity}
			return command.Result{
				Data: shownData{outcomeData{call.Name, outcome}, found.Origin, found.File},
				Text: func(page *render.Page) {
					writeEntity(page, found.Entity)
					if found.File != "" {
						page.Line(render.Dim("From " + found.File))
					}
				},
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
			all, err := c.Catalog.Sources(ctx, of.kind)
			return command.Result{
				Data: withOrigins(listData(call.Name, of.kind, all), all),
				Text: func(page *render.Page) { writeList(page, of, all) },
			}, err
		},
	})
}

// writeList has a column for the origin only beside a workspace.
func writeList(page *render.Page, of subject, all []catalog.Sourced) {
	entities, file := make([]jsondoc.Value, len(all)), workspaceOf(all)
	for i, found := range all {
		entities[i] = found.Entity.With("origin", jsondoc.NewString(found.Origin))
	}
	if file == "" {
		writeTable(page, of.columns, entities, of.words("No {kind}s yet. See `homeboy {kind} create --help`."))
		return
	}
	writeTable(page, append(slices.Clip(of.columns), "origin"), entities, "")
	page.Line(render.Dim("The workspace is " + file))
}

func workspaceOf(all []catalog.Sourced) string {
	for _, found := range all {
		if found.Origin == catalog.OriginWorkspace {
			return found.File
		}
	}
	return ""
}

func withOrigins(data jsondoc.Value, all []catalog.Sourced) jsondoc.Value {
	origins := make([]jsondoc.Member, len(all))
	for i, found := range all {
		origins[i] = jsondoc.Member{Key: found.Entity.Get("id").Text(), Value: jsondoc.NewString(found.Origin)}
	}
	data = data.With("origins", jsondoc.NewObject(origins...))
	if file := workspaceOf(all); file != "" {
		return data.With("workspace", jsondoc.NewString(file))
	}
	return data
}

func listData(name string, kind ports.Kind, all []catalog.Sourced) jsondoc.Value {
	entities := make([]jsondoc.Value, len(all))
	for i, found := range all {
		entities[i] = found.Entity
	}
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
