// Package workspacecmd holds the commands for a repository's workspace file.
package workspacecmd

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/catalog/workspace"
	"homeboy/ports"
)

// Commands builds the workspace group.
type Commands struct {
	Catalog  *catalog.Catalog
	Exporter workspace.Exporter
}

type exportData struct {
	Command string `json:"command"`
	workspace.Exported
}

// All returns the group.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{command.Group(command.Spec{
		Use:     "workspace",
		Short:   "Share a fleet with a team and with CI, in a file of the repository",
		Long:    "The records in " + workspace.FileName + " are read as if they were stored. HOMEBOY_WORKSPACE names another file, or is off.",
		Example: "homeboy workspace export production",
	}, c.export())}
}

func (c Commands) export() *cobra.Command {
	var request workspace.Request
	return command.New(command.Spec{
		Use:   "export FLEET",
		Short: "Write a stored fleet, with its projects, servers and components, as a workspace",
		Long:  "Folders become relative, secrets and identity files are left out, and host keys are pinned from known_hosts.",
		Example: `homeboy workspace export production
			homeboy workspace export staging --file staging.workspace.json`,
		Effect: command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&request.File, "file", "", "write to `PATH` (default: "+workspace.FileName+" at the top of the repository)")
			flags.BoolVar(&request.Force, "force", false, "replace a file that is there")
		},
		Complete: command.Offer(recordcmd.IDs(c.Catalog, ports.KindFleet)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request.Fleet = call.Arg(0)
			done, err := c.Exporter.Export(ctx, request)
			return command.Result{Data: exportData{call.Name, done}, Text: func(page *render.Page) { writeExport(page, done) }}, err
		},
	})
}

func writeExport(page *render.Page, done workspace.Exported) {
	page.Line(render.Good("Wrote"), render.Plain(" "+done.Path))
	page.Indent(func() {
		for _, section := range slices.Sorted(maps.Keys(done.Records)) {
			page.Labelled(render.Dim(section+":"), strings.Join(done.Records[section], ", "))
		}
	})
}
