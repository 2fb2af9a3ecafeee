//go:build linux

package main

import (
	"context"
	_ "embed" // for the script
	"fmt"
	"io"
	"net"
	"slices"
)

//go:embed transfer.sh
var transferSteps string

// bypassLink goes straight to sshd, for jobs in which a relay would be the slowest part.
func (j *job) bypassLink() error {
	host, port, err := net.SplitHostPort(j.fleet.link.server)
	if err != nil {
		return err
	}
	j.fleet.hosts, j.fleet.port = []string{host}, port
	return j.fleet.writeConfig(j.dir)
}

func (j *job) compareTransfers(ctx context.Context, out io.Writer) error {
	if err := j.bypassLink(); err != nil {
		return err
	}
	if _, err := j.step(ctx, "make_samples"); err != nil {
		return err
	}
	for _, subject := range []string{"file", "tree"} {
		for _, direction := range []string{"push", "pull"} {
			if err := j.compareTransfer(ctx, out, direction, subject); err != nil {
				return err
			}
		}
	}
	return nil
}

func (j *job) compareTransfer(ctx context.Context, out io.Writer, direction, subject string) error {
	seconds := map[string][]float64{}
	var peak int64
	for range j.runs {
		for _, tool := range []string{"homeboy", "scp", "tar"} {
			taken, err := j.timed(ctx, "clear_copy", direction+"_"+tool+" "+subject, "verify_copy "+subject)
			if err != nil {
				return err
			}
			seconds[tool] = append(seconds[tool], taken.seconds)
			if tool == "homeboy" {
				peak = max(peak, taken.peakMegabytes)
			}
		}
	}
	median := func(tool string) float64 { return slices.Sorted(slices.Values(seconds[tool]))[j.runs/2] }
	ours, scp, tar := median("homeboy"), median("scp"), median("tar")
	_, err := fmt.Fprintf(out, "%s %s, medians of %d: homeboy %.2f s in %d MB, scp %.2f s, tar over ssh %.2f s; ratio to the faster %.2f\n",
		direction, subject, j.runs, ours, peak, scp, tar, ours/min(scp, tar))
	return err
}
