// Package overviewcmd holds the commands that tell how things stand, on servers and in checkouts.
package overviewcmd

import (
	"strings"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/overview"
	"homeboy/ports"
)

// Hosts builds the subcommands that look at servers.
type Hosts struct {
	Catalog  *catalog.Catalog
	Overview *overview.Service
}

// Fleet returns the subcommands of `fleet`.
func (h Hosts) Fleet() []*cobra.Command {
	return []*cobra.Command{h.fleetCheck(), h.fleetStatus(), h.fleetExec(), h.fleetHealth(), h.fleetInventory(), h.fleetReport()}
}

// Project returns the subcommands of `project`.
func (h Hosts) Project() []*cobra.Command { return []*cobra.Command{h.projectStatus()} }

func (h Hosts) offer(kind ports.Kind) cobra.CompletionFunc {
	return command.Offer(recordcmd.IDs(h.Catalog, kind))
}

func writeFailure(page *render.Page, subject string, failure overview.Failure) {
	if failure.Error != "" {
		page.Problem(subject, failure.Error, failure.Hints)
	}
}

func spaced[Word ~string](word Word) string { return strings.ReplaceAll(string(word), "_", " ") }
