package extensioncmd

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/installer"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/ports"
)

type listData struct {
	Command    string              `json:"command"`
	ProjectID  string              `json:"project_id,omitempty"`
	Extensions []installer.Summary `json:"extensions"`
	Broken     []installer.Failure `json:"broken,omitempty"`
}

func (c Commands) list() command.Spec {
	var ref string
	projects := func(ctx context.Context) ([]string, error) { return c.Catalog.IDs(ctx, ports.KindProject) }
	return command.Spec{
		Use:      "list",
		Short:    "List the installed extensions",
		Long:     "It runs each extension's ready check.",
		Example:  "homeboy extension list\nhomeboy extension list --project shop",
		Effect:   command.RunsScripts,
		Complete: command.Offer(),
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVarP(&ref, "project", "p", "", "tell which are compatible with `PROJECT`")
		},
		CompleteFlags: map[string]cobra.CompletionFunc{"project": command.OfferValue(projects)},
		Run: func(ctx context.Context, call command.Call) (_ command.Result, err error) {
			data := listData{Command: call.Name}
			var site *project.Project
			if call.Flags.Changed("project") {
				found, err := c.Catalog.Project(ctx, ref)
				if err != nil {
					return command.Result{}, err
				}
				site, data.ProjectID = &found, found.ID
			}
			data.Extensions, data.Broken, err = c.Installer.List(ctx, site)
			return command.Result{Data: data, Text: data.render}, err
		},
	}
}

func (d listData) render(page *render.Page) {
	var rows []render.Row
	for _, entry := range d.Extensions {
		state := render.Good("ready")
		if !entry.Ready {
			state = render.Warn("not ready")
		} else if !entry.Compatible {
			state = render.Warn("incompatible")
		}
		rows = append(rows, render.Row{
			render.Strong(entry.ID), render.Plain(entry.Version), state, render.Plain(entry.CLITool), render.Plain(entry.Description),
		})
	}
	for _, entry := range d.Broken {
		rows = append(rows, append(render.Row{render.Strong(entry.ID), render.Plain(""), render.Bad("broken")}, render.Cells("", "")...))
	}
	if len(rows) == 0 {
		page.Linef("No extensions. Add one with: homeboy extension install SOURCE")
		return
	}
	page.Table([]string{"id", "version", "state", "tool", "description"}, rows)
}

func (c Commands) show() command.Spec {
	return command.Spec{
		Use:      "show ID",
		Short:    "Show an extension's inputs, settings, actions and tool",
		Long:     "It runs the extension's ready check.",
		Example:  "homeboy extension show wordpress",
		Effect:   command.RunsScripts,
		Complete: command.Offer(c.ids),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			detail, err := c.Installer.Show(ctx, call.Arg(0))
			if err != nil {
				return command.Result{}, err
			}
			document, err := jsondoc.From(detail)
			return command.Result{
				Data: struct {
					Command   string        `json:"command"`
					Extension jsondoc.Value `json:"extension"`
				}{call.Name, document},
				Text: func(page *render.Page) { page.Document(document.Compact()) },
			}, err
		},
	}
}
