//go:build linux

package main

import (
	"context"
	_ "embed" // for the script
	"fmt"
	"io"
)

//go:embed promote.sh
var promoteSteps string

// comparePromotion ships the same files to the same hosts, from the checkout and from a site.
func (j *job) comparePromotion(ctx context.Context, out io.Writer) error {
	source := j.fleet.hosts[j.hosts]
	j.fleet.hosts = j.fleet.hosts[:j.hosts]
	if _, err := j.step(ctx, "make_component; register; register_staging "+source); err != nil {
		return err
	}
	samples := map[string][]sample{}
	for range j.runs {
		for _, way := range []string{"by_homeboy", "by_promotion"} {
			for _, run := range [][2]string{{"first", "empty_targets; release; to_staging"}, {"change", "release; to_staging"}} {
				taken, err := j.timed(ctx, run[1], way, "verify")
				if err != nil {
					return err
				}
				samples[way+run[0]] = append(samples[way+run[0]], taken)
			}
		}
	}
	for _, row := range [][2]string{{"first", "every file"}, {"change", "three files changed"}} {
		promoted, deployed := medianOf(samples["by_promotion"+row[0]]).seconds, medianOf(samples["by_homeboy"+row[0]]).seconds
		if _, err := fmt.Fprintf(out, "A promotion to %d hosts, %s, medians of %d: %.2f s, and %.2f s for a deploy; ratio %.2f\n",
			j.hosts, row[1], j.runs, promoted, deployed, promoted/deployed); err != nil {
			return err
		}
	}
	return nil
}
