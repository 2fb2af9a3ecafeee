//go:build linux

package main

import (
	"context"
	_ "embed" // for the script
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
)

//go:embed database.sh
var databaseSteps string

// compareDatabases copies a tenth of the size and then all of it, to see how the time grows.
func (j *job) compareDatabases(ctx context.Context, out io.Writer) error {
	if err := j.bypassLink(); err != nil {
		return err
	}
	server := exec.CommandContext(ctx, "bash", "-ec", databaseSteps+"serve_database")
	server.Dir = j.dir
	if err := server.Start(); err != nil {
		return err
	}
	defer func() { _ = server.Process.Kill(); _ = server.Wait() }()
	if _, err := j.step(ctx, "register_databases"); err != nil {
		return err
	}
	small, err := j.compareCopies(ctx, out, j.database*100)
	if err != nil {
		return err
	}
	large, err := j.compareCopies(ctx, out, j.database*1000)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "Ten times the rows take %.1f times as long, and may take 12\n", large/small)
	return err
}

// compareCopies returns Homeboy's time onto an empty site. Onto a full one, it also has a backup to make.
func (j *job) compareCopies(ctx context.Context, out io.Writer, kilobytes int) (float64, error) {
	if err := j.note(ctx, out, "fill_live "+strconv.Itoa(kilobytes)+"; report_size"); err != nil {
		return 0, err
	}
	samples := map[string][]sample{}
	var peak int64
	for range j.runs {
		for _, run := range [][4]string{
			{"pipe empty", "empty_site staging", "copy_pipe", "verify_rows live"},
			{"pipe full", ":", "copy_pipe", "verify_rows live"},
			{"homeboy empty", "empty_site staging", "copy_homeboy", "verify_rows staging"},
			{"homeboy full", ":", "copy_homeboy", "verify_rows staging"},
		} {
			taken, err := j.timed(ctx, run[1], run[2], run[3])
			if err != nil {
				return 0, err
			}
			samples[run[0]] = append(samples[run[0]], taken)
			if run[2] == "copy_homeboy" {
				peak = max(peak, taken.peakMegabytes)
			}
		}
	}
	var lines strings.Builder
	for _, site := range []string{"empty", "full"} {
		ours, pipe := medianOf(samples["homeboy "+site]).seconds, medianOf(samples["pipe "+site]).seconds
		fmt.Fprintf(&lines, "  to the %s site, medians of %d: db copy %.2f s, the pipe %.2f s; ratio %.2f\n", site, j.runs, ours, pipe, ours/pipe)
	}
	_, err := fmt.Fprintf(out, "%s  at most %d MB in the client, which may take 100\n", &lines, peak)
	return medianOf(samples["homeboy empty"]).seconds, err
}
