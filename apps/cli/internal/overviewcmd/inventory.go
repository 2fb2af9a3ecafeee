package overviewcmd

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/fault"
	"homeboy/domain/overview"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

type inventoryData struct {
	Command string `json:"command"`
	overview.FleetInventory
}

func (h Hosts) fleetInventory() *cobra.Command {
	var names []string
	return command.New(command.Spec{
		Use:   "inventory ID",
		Short: "List the core, PHP, plugins and themes of each of a fleet's sites",
		Long: `It lists what is there, whether or not Homeboy deployed it, and shows which sites
lag behind others. The exit status is 1 if a site could not be listed in full.`,
		Example: `homeboy fleet inventory production
			homeboy fleet inventory production --item woocommerce`,
		Effect: command.RunsScripts,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringArrayVar(&names, "item", nil, "list only the item with this `NAME` or title; may be repeated")
		},
		Complete: h.offer(ports.KindFleet),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if slices.Contains(names, "") {
				return command.Result{}, fault.Invalid("item", "--item is empty").Hint("Give it a name, or leave it out.")
			}
			inventory, err := h.Overview.Inventory(ctx, call.Arg(0), names)
			return command.Result{
				Data: inventoryData{call.Name, inventory}, Exit: command.ExitIf(inventory.Incomplete()),
				Text: func(page *render.Page) { writeInventory(page, inventory, names) },
			}, err
		},
	})
}

func writeInventory(page *render.Page, inventory overview.FleetInventory, names []string) {
	var rows []render.Row
	var last overview.Holding
	for _, one := range inventory.Holdings() {
		row := render.Cells(one.Kind, one.Name, render.OrDash(one.Version), "", strings.Join(one.Sites, ", "))
		if one.Kind == last.Kind && one.Name == last.Name {
			row[0], row[1] = render.Plain(""), render.Plain("")
		}
		if one.Newest != "" {
			row[2], row[3] = render.Warn(one.Version), render.Warn("lags")
		} else if len(names) == 0 {
			row[4] = render.Plain(phrase.FirstFew(one.Sites))
		}
		rows, last = append(rows, row), one
	}
	var without []string
	for _, site := range inventory.Projects {
		if site.Error != "" {
			rows = append(rows, append(render.Cells("?", "?", "?"), render.Bad("failed"), render.Bad(site.ProjectID)))
		} else if len(site.Items) == 0 {
			without = append(without, site.ProjectID)
		}
	}
	if len(without) > 0 {
		rows = append(rows, render.Cells("-", render.OrDash(strings.Join(names, ", ")), "-", "absent", strings.Join(without, ", ")))
	}
	page.Table([]string{"kind", "item", "version", "", "sites"}, rows)
	for _, site := range inventory.Projects {
		writeFailure(page, site.ProjectID, site.Failure)
	}
}
