//go:build linux

package main

import (
	"context"
	_ "embed" // for the script
	"fmt"
	"io"
)

//go:embed inventory.sh
var inventorySteps string

// compareInventory lists a real site on every host, with Homeboy and with bare ssh.
func (j *job) compareInventory(ctx context.Context, out io.Writer) error {
	domain, stop, err := j.startSite(ctx)
	if err != nil {
		return fmt.Errorf("start the site: %w", err)
	}
	defer stop()
	if _, err := j.step(ctx, "register_sites "+domain); err != nil {
		return err
	}
	samples := map[string][]sample{}
	for range j.runs {
		for _, way := range []string{"list_by_homeboy", "list_by_ssh"} {
			taken, err := j.timed(ctx, ":", way, "verify_"+way)
			if err != nil {
				return err
			}
			samples[way] = append(samples[way], taken)
		}
	}
	ours, theirs := medianOf(samples["list_by_homeboy"]), medianOf(samples["list_by_ssh"])
	_, err = fmt.Fprintf(out, "An inventory of %d hosts at %s, medians of %d: %.2f s, and %.2f s for the same PHP through ssh; ratio %.2f, and may be 1.5; %.1f connections a host\n",
		j.hosts, j.link.roundTrip, j.runs, ours.seconds, theirs.seconds, ours.seconds/theirs.seconds, ours.connections)
	return err
}
